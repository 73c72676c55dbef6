using Cvrp.Pipeline.Activities;
using Microsoft.DurableTask;

namespace Cvrp.Pipeline.Orchestrators;

/// <summary>The lower bound as a series of activities, each of which goes on where the last one's time ran out.</summary>
internal static class BoundRelay
{
    // Less time than this is not worth loading the state for.
    private const double ShortestPart = 15;

    /// <summary>The last step, with the seconds of all. Activities of earlier versions never ask for another.</summary>
    public static async Task<Step<SearchPosition>> RunAsync(TaskOrchestrationContext context, JobPosition job, double seconds)
    {
        for (var (part, worked) = (0, 0.0); ; part++)
        {
            var budget = job.Clock.After(worked).Grant(context.CurrentUtcDateTime, Math.Max(0, seconds - worked));
            var hasMoreTime = budget.Seconds == JobClock.LongestActivity && seconds - worked > budget.Seconds + ShortestPart;
            BoundInput input = new(job.JobId, budget) { Part = part, HasMoreTime = hasMoreTime };
            var step = await context.CallAsync(nameof(BoundActivity), input);
            worked += step.Seconds;
            if (step is not { Result.IsBoundRunning: true, MustStop: false })
            {
                return step with { Seconds = worked };
            }
        }
    }
}
