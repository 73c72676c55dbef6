using Azure.Storage.Blobs.Models;
using Cvrp.Functions.Tests.StandIn;

namespace Cvrp.Functions.Tests;

[Collection(nameof(FunctionsService))]
public sealed class BlobTests(FunctionsService service)
{
    [Fact]
    public async Task An_upload_that_is_announced_twice_gives_one_checked_plan_under_its_name()
    {
        const string Name = "north/Mon 50% #1.csv";
        var starts = service.Host.TaskHub.Starts.Count;
        await service.UploadAsync(
            $"instances/{Name}", Day.File("csv"), new() { ["capacity"] = "30", ["rounding"] = "nearest", ["iterations"] = "100" });

        await Task.WhenAll(service.Host.BlobCreatedAsync("instances", Name), service.Host.BlobCreatedAsync("instances", Name));

        Day.AssertSolvedBy(await service.DownloadAsync($"plans/{Name}.json"), Day.Straight);
        Assert.Equal(starts + 1, service.Host.TaskHub.Starts.Count);
    }

    [Fact]
    public async Task A_bad_upload_gives_an_error_document_and_no_fault_for_the_host_to_retry()
    {
        await service.UploadAsync("instances/bad", Day.File("vrp"), new() { ["time_limit"] = "soon" });

        await service.Host.BlobCreatedAsync("instances", "bad");

        Assert.Contains("soon", (await service.DownloadAsync("plans/bad.json"))["error"].Text("message"));
    }

    [Fact]
    public async Task An_upload_whose_tries_a_passing_fault_has_used_up_still_gets_its_plan()
    {
        await service.UploadAsync("instances/unlucky.vrp", Day.File("vrp"), new() { ["no_improve"] = "true", ["no_bound"] = "true" });

        await service.Host.BlobPoisonedAsync("instances", "unlucky.vrp");

        Day.AssertSolvedBy(await service.DownloadAsync("plans/unlucky.vrp.json"), Day.Straight);
    }

    [Fact]
    public async Task An_upload_that_can_never_be_read_gets_an_error_document_and_a_failed_event()
    {
        await service.UploadAsync("instances/poison.vrp", Day.File("vrp"));
        await service.Account.Blob("instances/poison.vrp").SetAccessTierAsync(AccessTier.Archive);

        await service.Host.BlobCreatedAsync("instances", "poison.vrp");

        var document = await service.DownloadAsync("plans/poison.vrp.json");
        Assert.Equal("internal", document["error"].Text("kind"));
        Assert.Contains("Upload it again", document["error"].Text("message"));
        Assert.Equal("failed", (await service.EventOfJobAsync(document.Text("jobId"))).Subject);
    }

    [Fact]
    public async Task An_upload_whose_event_was_lost_is_solved_once_by_the_timer()
    {
        var starts = service.Host.TaskHub.Starts.Count;
        await service.UploadAsync(
            "instances/unannounced.vrp", Day.File("vrp"), new() { ["no_improve"] = "true", ["no_bound"] = "true" });

        await service.Host.TimerDueAsync("SolveMissedUploads");
        await service.Host.TimerDueAsync("SolveMissedUploads");

        Day.AssertSolvedBy(await service.DownloadAsync("plans/unannounced.vrp.json"), Day.Straight);
        Assert.Equal(starts + 1, service.Host.TaskHub.Starts.Count);
    }

    [Fact]
    public async Task The_app_runs_with_storage_alone_as_under_func_start()
    {
        var account = service.Azurite.NewAccount();
        var uploads = (await account.Blobs.CreateBlobContainerAsync("instances")).Value;
        var options = new Dictionary<string, string> { ["no_improve"] = "true", ["no_bound"] = "true" };
        await uploads.GetBlobClient("day.vrp").UploadAsync(Day.File("vrp").ToStream(), metadata: options);
        await using var host = new FunctionsHost();
        await host.StartAsync(
            new() { ["AzureWebJobsStorage"] = account.ConnectionString, ["AZURE_FUNCTIONS_ENVIRONMENT"] = "Development" });

        await host.BlobCreatedAsync("instances", "day.vrp");

        await host.TaskHub.EndOf(host.TaskHub.Starts.Single().InstanceId);
        var plan = await account.Blobs.GetBlobContainerClient("plans").GetBlobClient("day.vrp.json").DownloadContentAsync();
        Day.AssertSolvedBy(plan.Value.Content.ToJson(), Day.Straight);
    }
}
