using System.Diagnostics;
using Cvrp.Approximation;
using Cvrp.Formats;
using Cvrp.Pipeline;
using Cvrp.Pipeline.Jobs;
using Cvrp.Stages;
using Cvrp.Tours;

namespace Cvrp.Cli;

/// <summary>One job that the embedded solver runs, with all that can be asked about it.</summary>
/// <param name="record">The job as it was accepted.</param>
/// <param name="files">Its files, which a change of the job reads again.</param>
internal sealed class LocalJob(JobRecord record, JobFiles files) : IProgress<SolveProgress>
{
    private const int BytesPerStop = 400;

    private readonly Lock gate = new();
    private Action? stop;
    private Func<Plan>? bestPlan;

    public JobRecord Record { get; private set; } = record;

    /// <summary>Null until the job has ended.</summary>
    public JobOutcome? Outcome { get; private set; }

    public JobFiles Files => files;

    /// <summary>Null until the files have been read, and after an end without a plan.</summary>
    public Instance? Instance { get; private set; }

    /// <summary>About what the job holds in memory once it has ended.</summary>
    public long ResultBytes =>
        files.Bytes + (Outcome?.Result.Length ?? 0) + (Outcome?.Report?.Length ?? 0) + (Instance is null ? 0 : BytesOf(Instance));

    /// <summary>The final plan, or the best so far, which is checked and written only when somebody asks for it.</summary>
    public BinaryData? Plan()
    {
        (JobOutcome? Outcome, Func<Plan>? BestPlan, Instance? Instance) now;
        lock (gate)
        {
            now = (Outcome, bestPlan, Instance);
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
    public JobOutcome Solve(PipelineSettings settings, ITileCache tiles)
    {
        using var cancellation = new CancellationTokenSource();
        try
        {
            lock (gate)
            {
                stop = cancellation.Cancel;
                Record = Record with { State = JobState.Running, Stage = Stage.Tour, Started = DateTimeOffset.UtcNow };
            }

            return Record.CancelRequested ? JobOutcome.Of(Record, JobError.Cancelled) : Solve(settings, tiles, cancellation);
        }
        catch (OperationCanceledException) when (Record.CancelRequested)
        {
            return JobOutcome.Of(Record, JobError.Cancelled);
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

    /// <summary>Keeps the result with its instance, and lets go of the solver.</summary>
    public void End(JobOutcome outcome)
    {
        lock (gate)
        {
            (Outcome, Record) = (outcome, outcome.AppliedTo(Record, DateTimeOffset.UtcNow));
            (Instance, bestPlan) = (outcome.Error is null ? Instance : null, null);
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

    private static long BytesOf(Instance instance)
    {
        var tables = instance.Kinds.SelectMany(kind => new[] { instance.LengthsOf(kind), instance.TimesOf(kind) }).Distinct();
        var cells = tables.Where(table => table.Metric is null).Sum(table => (long)table.Count * table.Count);
        return ((long)BytesPerStop * instance.NodeCount) + (cells * sizeof(double));
    }

    // A grid of the user's choice may have any number of guesses, and the solver's own has few.
    private static void CheckGuesses(Instance instance, SolveOptions options, PipelineSettings settings, Deadline end)
    {
        if ((options.Epsilon ?? options.Eta ?? options.Delta) is not null)
        {
            var problem = Preparation.ProblemOf(instance, options);
            var deadline = end.Within(Schedule.PaperSeconds(options, end.SecondsLeft));
            settings.Check(new PaperStage(problem, Tsp.Solve(problem, deadline), options).Outline(deadline, settings.MaxGuesses));
        }
    }

    private void ReportRoads(long done, long all)
    {
        lock (gate)
        {
            Record = Record with { Stage = done < all ? Stage.Roads : Stage.Tour };
        }
    }

    private JobOutcome Solve(PipelineSettings settings, ITileCache tiles, CancellationTokenSource cancellation)
    {
        var clock = Stopwatch.StartNew();
        var roads = settings.RoadServer() is { } server
            ? new LiveRoads(server, tiles, cancellation.Token) { IsOptional = true, Progress = ReportRoads }
            : null;
        var (read, options) = files.Load(Record.Options, settings, roads);
        Instance = read;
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
        var plan = Solver.Solve(read, options, clock.Elapsed.TotalSeconds - (roads?.SecondsSpent ?? 0), this, cancellation.Token);
        var isCapped = cancellation.IsCancellationRequested && !Record.CancelRequested;
        plan = roads?.WithLinesAsync(plan, read, CancellationToken.None).GetAwaiter().GetResult() ?? plan;
        return JobOutcome.Of(Record, plan, read, isCapped ? [JobOutcome.CappedWarning] : []);
    }
}
