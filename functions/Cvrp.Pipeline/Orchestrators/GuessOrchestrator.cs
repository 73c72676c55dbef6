using Cvrp.Pipeline.Activities;
using Microsoft.DurableTask;

namespace Cvrp.Pipeline.Orchestrators;

/// <summary>One wave of Average Greedy: fan out the guesses, then their distinct copies. Each wave starts a new history.</summary>
internal sealed class GuessOrchestrator : TaskOrchestrator<JobPosition, JobPosition>
{
    // A guess is worth nothing until its copies are completed.
    private const double GuessShare = 2.0 / 3;

    public override async Task<JobPosition> RunAsync(TaskOrchestrationContext context, JobPosition input)
    {
        var (job, now) = (input, context.CurrentUtcDateTime);
        var wave = new Wave(job.Outline, job.Options.ThreadCount, job.Waves);
        var budget = job.PaperClock().Grant(now, job.PaperClock().SecondsLeft(now) * GuessShare);
        if (job.MustStop || budget.Seconds == 0 || wave.Lanes() is not (> 0 and var lanes))
        {
            return job;
        }

        var guesses = await context.FanOutAsync(
            nameof(GuessActivity), lanes, lane => new GuessInput(job.JobId, budget, wave, lane));
        job = job.After(guesses);
        if (guesses.Joined() is not { } copies)
        {
            return job;
        }

        budget = job.PaperClock().Grant(context.CurrentUtcDateTime);
        var completed = await context.FanOutAsync(
            nameof(CopyActivity), copies.Lanes, lane => new CopyInput(job.JobId, budget, wave, lane));
        context.ContinueAsNew(job.After(completed) with { Waves = job.Waves + 1 }, preserveUnprocessedEvents: false);
        return job;
    }
}
