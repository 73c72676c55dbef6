using System.Diagnostics;
using Cvrp.Approximation;
using Cvrp.Formats;
using Cvrp.Pipeline;
using Cvrp.Pipeline.Intake;
using Cvrp.Pipeline.Jobs;
using Cvrp.Stages;
using Cvrp.Tours;

namespace Cvrp.Cli;

/// <summary>One job that the embedded solver runs, with all that can be asked about it.</summary>
/// <param name="record">The job as it was accepted.</param>
/// <param name="request">Its files, each with its content.</param>
internal sealed class LocalJob(JobRecord record, JobRequest request) : IProgress<SolveProgress>
{
    private readonly Lock gate = new();
    private JobRequest? files = request;
    private Action? stop;
    private Instance? instance;
    private Func<Plan>? bestPlan;

    public JobRecord Record { get; private set; } = record;

    /// <summary>Null until the job has ended.</summary>
    public JobOutcome? Outcome { get; private set; }

    public long InputBytes { get; } =
        new[] { request.Instance, request.Matrix, request.StartFrom }.Sum(file => (long)(file?.Content!.Length ?? 0));

    public long ResultBytes => Outcome is null ? 0 : (long)Outcome.Result.Length + (Outcome.Report?.Length ?? 0);

    /// <summary>The final plan, or the best so far, which is checked and written only when somebody asks for it.</summary>
    public BinaryData? Plan()
    {
        (JobOutcome? Outcome, Func<Plan>? BestPlan, Instance? Instance) now;
        lock (gate)
        {
            now = (Outcome, bestPlan, instance);
        }

        return now switch
        {
            { Outcome.Error: null } => new(now.Outcome.Result),
            { BestPlan: { } assemble } => new(JobOutcome.Write(assemble(), now.Instance!, PlanFormat.Json)),
            _ => null,
        };
    }

    public void Cancel()
    {
        lock (gate)
        {
            Record = Record.HasEnded ? Record : Record with { CancelRequested = true };
            stop?.Invoke();
        }
    }

    /// <summary>Takes as long as the job does. A bad input is an outcome, and only a fault of ours is thrown.</summary>
    public JobOutcome Solve(PipelineSettings settings)
    {
        using var cancellation = new CancellationTokenSource();
        try
        {
            lock (gate)
            {
                stop = cancellation.Cancel;
                Record = Record with { State = JobState.Running, Stage = Stage.Tour, Started = DateTimeOffset.UtcNow };
            }

            return Record.CancelRequested ? JobOutcome.Of(Record, JobError.Cancelled) : Solve(settings, cancellation);
        }
        catch (Exception error) when (JobError.Of(error) is { } answer)
        {
            return JobOutcome.Of(Record, answer);
        }
        finally
        {
            lock (gate)
            {
                stop = null;
            }
        }
    }

    /// <summary>Keeps the result, and lets go of everything else.</summary>
    public void End(JobOutcome outcome)
    {
        lock (gate)
        {
            (Outcome, Record) = (outcome, outcome.AppliedTo(Record, DateTimeOffset.UtcNow));
            (files, instance, bestPlan) = (null, null, null);
        }
    }

    void IProgress<SolveProgress>.Report(SolveProgress value)
    {
        lock (gate)
        {
            bestPlan = value.BestPlan;
            Record = Record with
            {
                Stage = value.Stage,
                Progress = Math.Round(value.Done, 3),
                Cost = value.Cost,
                LowerBound = value.LowerBound,
                Plan = bestPlan is null ? null : JobStore.ResultOf(Record.Id),
            };
        }
    }

    // A grid of the user's choice may have any number of guesses, and the solver's own has few.
    private static void CheckGuesses(Instance instance, SolveOptions options, PipelineSettings settings, Deadline end)
    {
        if ((options.Epsilon ?? options.Eta ?? options.Delta) is not null)
        {
            var problem = Preparation.ProblemOf(instance, options);
            var deadline = end.Within(Schedule.PaperSeconds(options, end.SecondsLeft));
            settings.Check(new PaperStage(problem, Tsp.Solve(problem, deadline), options).Outline(deadline));
        }
    }

    private JobOutcome Solve(PipelineSettings settings, CancellationTokenSource cancellation)
    {
        var clock = Stopwatch.StartNew();
        var (read, options) = JobOptions.Load(
            Record.Options, settings, Open(files!.Instance)!, Open(files.Matrix), Open(files.StartFrom));
        (files, instance) = (null, read);
        var hasLimit = double.IsFinite(options.Seconds);
        if (hasLimit)
        {
            options = options with { TimeLimit = TimeSpan.FromSeconds(Math.Min(options.Seconds, settings.MaxSeconds)) };
        }
        else
        {
            cancellation.CancelAfter(TimeSpan.FromSeconds(Math.Min(settings.MaxSeconds, int.MaxValue / 1000)));
        }

        CheckGuesses(read, options, settings, Deadline.After(options.Seconds, cancellation.Token));
        var plan = Solver.Solve(read, options, clock.Elapsed.TotalSeconds, this, cancellation.Token);
        var isCapped = cancellation.IsCancellationRequested && !Record.CancelRequested;
        return JobOutcome.Of(Record, plan, read, isCapped ? [JobOutcome.CappedWarning] : []);

        static InputFile? Open(JobInput? file) => file is null ? null : new(file.Name, file.Content!);
    }
}
