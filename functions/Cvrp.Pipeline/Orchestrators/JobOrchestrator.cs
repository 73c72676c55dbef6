using Cvrp.Pipeline.Activities;
using Cvrp.Stages;
using Microsoft.DurableTask;

namespace Cvrp.Pipeline.Orchestrators;

/// <summary>The stages of <see cref="Solver"/>, on workers.</summary>
internal sealed class JobOrchestrator : TaskOrchestrator<string, object?>
{
    // Where the bound holds a worker's only slot, this leaves the search its time.
    private const double BoundShare = 0.5;

    public override async Task<object?> RunAsync(TaskOrchestrationContext context, string input)
    {
        try
        {
            if (await PrepareAsync(context, new(input)) is { } job)
            {
                await ImproveAndPublishAsync(context, job.Search is null ? await RunPaperAsync(context, job) : job);
            }
        }
        catch (TaskFailedException failure)
        {
            await context.CallActivityAsync(nameof(FailActivity), new FailInput(input, failure.TaskName), Calls.Retried);
        }

        return null;
    }

    private static async Task<JobPosition?> PrepareAsync(TaskOrchestrationContext context, PrepareInput input)
    {
        // The server is someone's own machine, so a job asks it for only two blocks at a time.
        const int RoadLanes = 2;
        var prepared = await context.CallActivityAsync<PrepareOutput>(nameof(PrepareActivity), input, Calls.Retried);
        foreach (var blocks in Enumerable.Range(0, prepared.RoadBlocks).Chunk(RoadLanes))
        {
            var goesOn = await Task.WhenAll(blocks.Select(block =>
                context.CallActivityAsync<bool>(nameof(RoadActivity), new RoadInput(input.JobId, block), Calls.Retried)));
            if (goesOn.Contains(false))
            {
                return null;
            }
        }

        return prepared.RoadBlocks == 0 ? prepared.Result : await PrepareAsync(context, input with { HasRoads = true });
    }

    private static async Task<JobPosition> RunPaperAsync(TaskOrchestrationContext context, JobPosition job)
    {
        var baseline = context.CallAsync(
            nameof(BaselineActivity), new BaselineInput(job.JobId, job.BaselineBudget(context.CurrentUtcDateTime)));
        job = context.IsFirstVersion()
            ? await context.DelegateAsync(nameof(GuessOrchestrator), job)
            : await context.RepeatAsync(job, GuessOrchestrator.HasWave, GuessOrchestrator.RunWaveAsync, nameof(GuessOrchestrator));
        await baseline;
        var start = await context.CallAsync(nameof(ConcludeActivity), new ConcludeInput(job.JobId, job.Outline, job.Waves));
        return job.After(start) with { Search = start.Result };
    }

    private static async Task ImproveAndPublishAsync(TaskOrchestrationContext context, JobPosition job)
    {
        if (job.Search is null)
        {
            return;
        }

        job = job.Options.Improve ? job with { Clock = job.Clock.AtStartOfSearch() } : job;
        var bound = job.Search is { IsBoundRunning: true } ? BoundAsync(context, job) : null;
        if (bound is not null && job.Options.ThreadCount == 1 && await bound is { Result: { } search } step)
        {
            job = job.After(step) with { Search = search };
        }

        job = await context.RepeatAsync(job, SearchOrchestrator.HasRound, SearchOrchestrator.RunRoundAsync, nameof(SearchOrchestrator));
        var hasBoundFailed = bound is not null && await bound is null;
        if (job.Search is null && !context.IsFirstVersion())
        {
            // The job has ended, as a rule by its last slice.
            return;
        }

        var isCapped = job.Clock.Limit is null && job.Clock.SecondsLeft(context.CurrentUtcDateTime) == 0;
        await context.CallAsync(
            nameof(PublishActivity), new PublishInput(job.JobId, job.Round?.Index + 1 ?? 0, hasBoundFailed, isCapped));
    }

    // A plan is worth having without its proof, so a failed bound gives null and does not fail the job.
    private static async Task<Step<SearchPosition>?> BoundAsync(TaskOrchestrationContext context, JobPosition job)
    {
        var now = context.CurrentUtcDateTime;
        var left = job.Clock.SecondsLeft(now);
        var seconds = Math.Min(Schedule.BoundSeconds(job.Options, left), job.Options.Improve ? left * BoundShare : left);
        try
        {
            return await BoundRelay.RunAsync(context, job, seconds);
        }
        catch (TaskFailedException)
        {
            return null;
        }
    }
}
