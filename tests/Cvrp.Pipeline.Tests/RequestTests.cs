using Cvrp.Pipeline.Intake;
using Microsoft.Extensions.Configuration;

namespace Cvrp.Pipeline.Tests;

public sealed class RequestTests(Emulator emulator)
{
    private static readonly JobRequest Tiny = new(JobInput.FromContent(Sample.Name, Sample.Tiny.File));

    private readonly DirectHost host = new(emulator.NewAccount());

    [Fact]
    public async Task An_idempotency_key_makes_one_job_and_tells_a_repeat_from_another_request()
    {
        var request = Tiny with { IdempotencyKey = "a/../b" };

        var atOnce = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => host.Intake.SubmitAsync(request, host)));
        var other = await host.Intake.SubmitAsync(request with { Options = TestAccount.Pairs("seed=2") }, host);

        Assert.Equal(
            [SubmissionOutcome.Created, .. Enumerable.Repeat(SubmissionOutcome.Repeated, 5)],
            atOnce.Select(answer => answer.Outcome).Order());
        Assert.Equal((SubmissionOutcome.KeyConflict, Assert.Single(host.Starts)), (other.Outcome, other.Job.Id));
        Assert.NotEqual((await host.Intake.SubmitAsync(Tiny, host)).Job.Id, (await host.Intake.SubmitAsync(Tiny, host)).Job.Id);
    }

    [Fact]
    public async Task A_request_names_only_blobs_in_the_services_own_containers()
    {
        var other = await host.Account.Blobs.CreateBlobContainerAsync("other");
        await other.Value.UploadBlobAsync(Sample.Name, Sample.Tiny.File);
        string[] paths =
            ["other/day.vrp", "inputs/../other/day.vrp", @"inputs/..\other\day.vrp", "inputs/", "day.vrp", other.Value.Uri + "/day.vrp"];

        foreach (var path in paths)
        {
            var refusal = await Assert.ThrowsAsync<InputException>(
                () => host.Intake.SubmitAsync(new(JobInput.FromBlob(path)), host));
            Assert.Contains("is not a blob of this service", refusal.Message, StringComparison.Ordinal);
        }

        await Assert.ThrowsAsync<InputException>(
            () => host.Intake.SubmitAsync(new(JobInput.FromBlob("inputs/%2e%2e/other/day.vrp")), host));
        Assert.Empty(await host.Account.ListAsync(Containers.Jobs));
    }

    [Theory]
    [InlineData("MaxInputBytes", "100")]
    [InlineData("MaxStops", "29")]
    [InlineData("MaxSeconds", "4")]
    [InlineData("MaxThreads", "2")]
    [InlineData("MaxGuesses", "1")]
    public async Task The_workers_limits_hold_whoever_submitted_the_job(string setting, string value)
    {
        var worker = new DirectHost(host.Account, Settings(setting, value));
        var request = new JobRequest(JobInput.FromContent(Sample.Name, Sample.Small.File))
        {
            Options = TestAccount.Pairs("time-limit=60", "threads=3"),
        };

        var job = await worker.RunAsync((await host.Intake.SubmitAsync(request, worker)).Job.Id);

        Assert.Equal(JobErrorKind.Input, job.Error!.Kind);
        Assert.EndsWith($"allows {value} (Cvrp__{setting}).", job.Error.Message, StringComparison.Ordinal);
        Assert.Single(worker.Attempts);
    }

    [Theory]
    [InlineData("MaxStop", "5")]
    [InlineData("MaxStops", "many")]
    [InlineData("MaxSeconds", "0")]
    public void A_wrong_setting_is_refused_by_name(string setting, string value) =>
        Assert.Contains(setting, Assert.Throws<InputException>(() => Settings(setting, value)).Message, StringComparison.Ordinal);

    private static PipelineSettings Settings(string name, string value) =>
        PipelineSettings.From(new ConfigurationBuilder().AddInMemoryCollection([new($"Cvrp:{name}", value)]).Build());
}
