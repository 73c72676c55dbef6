using Cvrp.Pipeline.Activities;
using Cvrp.Search;
using Cvrp.Stages;
using Microsoft.DurableTask;

namespace Cvrp.Pipeline.Orchestrators;

/// <summary>One round of the search, with each slice an activity. Each round starts a new history.</summary>
internal sealed class SearchOrchestrator : TaskOrchestrator<JobPosition, JobPosition>
{
    // A round waits a few tenths of a second for queues, so it should last seconds; but slices share plans only between rounds.
    private const int UsualRounds = 15;
    private const double ShortestRound = 1.5;
    private const double AmpleRound = 5;

    // At Microsoft's targets of 100 activities a second out and 150 in, a wide round spends a sixth of its time on its fan-out.
    private const double SecondsPerSlice = 0.1;

    public static bool HasRound(JobPosition job, DateTime now) => NextRound(job, now) is not null;

    public static async Task<JobPosition> RunRoundAsync(TaskOrchestrationContext context, JobPosition job)
    {
        var now = context.CurrentUtcDateTime;
        var round = NextRound(job, now)!;
        var slices = await context.FanOutAsync(
            nameof(SliceActivity), round.Slices, lane => new SliceInput(job.JobId, job.Clock.Grant(now), round, lane));
        return job.After(slices) with { Round = round, Search = slices.Joined() };
    }

    public override async Task<JobPosition> RunAsync(TaskOrchestrationContext context, JobPosition input)
    {
        var job = HasRound(input, context.CurrentUtcDateTime) ? await RunRoundAsync(context, input) : input;
        if (HasRound(job, context.CurrentUtcDateTime))
        {
            context.ContinueAsNew(job, preserveUnprocessedEvents: false);
        }

        return job;
    }

    private static Round? NextRound(JobPosition job, DateTime now)
    {
        var shortest = Math.Max(
            Math.Clamp((job.Clock.Limit ?? 0) / UsualRounds, ShortestRound, AmpleRound), job.Options.ThreadCount * SecondsPerSlice);
        return job is { MustStop: false, Search: { } search }
            ? Schedule.NextRound(
                job.Options, job.Round, search.Standing, search.IsBoundRunning, job.Clock.SecondsLeft(now), shortest)
            : null;
    }
}
