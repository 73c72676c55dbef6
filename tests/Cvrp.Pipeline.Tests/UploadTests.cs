using Cvrp.Pipeline.Activities;
using Cvrp.Pipeline.Intake;

namespace Cvrp.Pipeline.Tests;

public sealed class UploadTests(Emulator emulator)
{
    private const string Result = $"plans/{Sample.Name}.json";
    private const string Report = $"plans/{Sample.Name}.html";

    private static readonly string[] Quick = ["iterations=2000", "threads=1", "no_bound=true"];

    private readonly DirectHost host = new(emulator.NewAccount());

    [Fact]
    public async Task An_event_delivered_many_times_at_once_and_after_completion_is_one_job()
    {
        var id = await host.Account.UploadAsync(Sample.Name, Sample.Tiny.File, "correlation_id=order 7");

        var atOnce = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => host.Intake.SubmitUploadAsync(Sample.Name, host)));
        await host.RunAsync(id);
        var afterwards = await host.Intake.SubmitUploadAsync(Sample.Name, host);

        Assert.Single(atOnce, submission => submission!.Outcome == SubmissionOutcome.Created);
        Assert.Equal((SubmissionOutcome.Repeated, JobState.Completed), (afterwards!.Outcome, afterwards.Job.State));
        Assert.Equal([id], host.Starts);
        Assert.Equal("order 7", Assert.Single(host.Events).CorrelationId);
        await Sample.Tiny.OnlyResultAsync(host.Account, id);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_slow_job_whose_blob_was_overwritten_keeps_its_own_plan_and_never_hides_the_newer_result(bool isNewerGood)
    {
        var older = await host.UploadAsync(Sample.Small.File, Quick);
        var second = new DirectHost(host.Account);
        JobRecord newer = null!;
        host.Around = async (name, run) =>
        {
            newer = name == nameof(SliceActivity)
                ? await second.SolveAsync(isNewerGood ? Sample.Tiny.File : new("no instance"))
                : newer;
            return await run();
        };

        Sample.Small.Checked(await host.Jobs.ReadPlanAsync(await host.RunAsync(older)));

        Assert.Equal(isNewerGood ? JobState.Completed : JobState.Failed, newer.State);
        Assert.Equal(
            (await host.Account.ReadAsync(JobStore.ResultOf(newer.Id))).ToString(),
            (await host.Account.ReadAsync(Result)).ToString());
        Assert.Equal(
            isNewerGood ? [newer.Id, newer.Id] : [newer.Id],
            (await host.Account.ListAsync(Containers.Plans)).Select(blob => blob.Metadata["job"]));
    }

    [Fact]
    public async Task A_blob_deleted_in_mid_job_still_gets_its_plan_and_one_deleted_before_gets_no_job()
    {
        var id = await host.UploadAsync(Sample.Small.File, Quick);

        await host.Account.Blob($"instances/{Sample.Name}").DeleteAsync();
        await host.RunAsync(id);

        Assert.Null(await host.Intake.SubmitUploadAsync(Sample.Name, host));
        await Sample.Small.OnlyResultAsync(host.Account, id);
    }

    [Fact]
    public async Task Each_new_version_replaces_the_result_and_the_report_goes_with_the_plan()
    {
        await host.SolveAsync(Sample.Tiny.File);
        Assert.Contains("<html", (await host.Account.ReadAsync(Report)).ToString(), StringComparison.Ordinal);

        var bad = await host.SolveAsync(new("no instance"));
        var document = (await host.Account.ReadAsync(Result)).ToObjectFromJson<ErrorDocument>(StoredJson.Readable)!;
        Assert.Equal((bad.Id, JobErrorKind.Input), (document.JobId, document.Error.Kind));
        Assert.Contains(Sample.Name, document.Error.Message, StringComparison.Ordinal);
        Assert.False(await host.Account.Blob(Report).ExistsAsync());

        await host.SolveAsync(Sample.Small.File, Quick);
        Sample.Small.Checked(await host.Account.ReadAsync(Result));
        Assert.True(await host.Account.Blob(Report).ExistsAsync());
    }

    [Theory]
    [InlineData("time_windows=true", "no option 'time_windows'")]
    [InlineData("time_limit=soon", "time-limit")]
    [InlineData("time_limit=1e6", "Cvrp__MaxSeconds")]
    [InlineData("threads=1000", "Cvrp__MaxThreads")]
    [InlineData("matrix=inputs/absent.csv", "'inputs/absent.csv' does not exist")]
    public async Task Bad_metadata_gets_its_error_document_without_waiting_for_a_worker(string option, string cause)
    {
        await host.UploadAsync(Sample.Tiny.File, option);

        var document = (await host.Account.ReadAsync(Result)).ToObjectFromJson<ErrorDocument>(StoredJson.Readable)!;
        Assert.Contains(cause, document.Error.Message, StringComparison.Ordinal);
        Assert.Empty(host.Starts);
        Assert.Equal(JobState.Failed, Assert.Single(host.Events).State);
    }

    [Fact]
    public async Task An_upload_whose_name_leads_out_of_its_container_reads_and_writes_nothing_there()
    {
        await host.Jobs.CreateContainersAsync();
        await host.Account.Blob($"inputs/{Sample.Name}").UploadAsync(new BinaryData("no instance"));

        Assert.Null(await host.Intake.SettleUploadAsync($"../inputs/{Sample.Name}", host));
        Assert.Null(await host.Intake.SubmitUploadAsync($"../inputs/{Sample.Name}", host));

        Assert.Single(await host.Account.ListAsync(Containers.Inputs));
    }

    [Theory]
    [InlineData("north depot/Montag früh #1?.vrp")]
    [InlineData("100%25 +&=.VRP")]
    public async Task The_result_has_the_uploads_name_whatever_it_is(string name)
    {
        var id = await host.Account.UploadAsync(name, Sample.Tiny.File);

        await host.Intake.SubmitUploadAsync(name, host);
        await host.RunAsync(id);

        Sample.Tiny.Checked(await host.Account.ReadAsync($"plans/{name}.json"));
    }
}
