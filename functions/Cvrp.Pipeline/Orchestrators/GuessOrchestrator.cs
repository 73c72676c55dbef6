using Cvrp.Pipeline.Activities;
using Microsoft.DurableTask;

namespace Cvrp.Pipeline.Orchestrators;

/// <summary>One wave of Average Greedy: fan out the guesses, then their distinct copies. Each wave starts a new history.</summary>
internal sealed class GuessOrchestrator : TaskOrchestrator<JobPosition, JobPosition>
{
    // A guess is worth nothing until its copies are completed.
    private const double GuessShare = 2.0 / 3;

    public static bool HasWave(JobPosition job, DateTime now) => !job.MustStop && BudgetOf(job, now).Seconds > 0 && WaveOf(job).Lanes() > 0;

    public static async Task<JobPosition> RunWaveAsync(TaskOrchestrationContext context, JobPosition job)
    {
        var (wave, budget) = (WaveOf(job), BudgetOf(job, context.CurrentUtcDateTime));
        var guesses = await context.FanOutAsync(
            nameof(GuessActivity), wave.Lanes(), lane => new GuessInput(job.JobId, budget, wave, lane));
        job = job.After(guesses);
        if (guesses.Joined() is not { } copies)
        {
            return job with { MustStop = true };
        }

        budget = job.PaperClock().Grant(context.CurrentUtcDateTime);
        var completed = await context.FanOutAsync(
            nameof(CopyActivity), copies.Lanes, lane => new CopyInput(job.JobId, budget, wave, lane));
        var seconds = guesses.Max(step => step.Seconds) + completed.Max(step => step.Seconds);
        return job.After(completed) with { Waves = wave.End(), Portions = job.Portions is null ? null : wave.PortionsAfter(seconds) };
    }

    public override async Task<JobPosition> RunAsync(TaskOrchestrationContext context, JobPosition input)
    {
        if (!HasWave(input, context.CurrentUtcDateTime))
        {
            return input;
        }

        var job = await RunWaveAsync(context, input);
        context.ContinueAsNew(job, preserveUnprocessedEvents: false);
        return job;
    }

    private static Wave WaveOf(JobPosition job) =>
        new(job.Outline, job.Options.ThreadCount, job.Waves) { Further = (job.Portions ?? 1) - 1 };

    private static Budget BudgetOf(JobPosition job, DateTime now) =>
        job.PaperClock().Grant(now, job.PaperClock().SecondsLeft(now) * GuessShare);
}
