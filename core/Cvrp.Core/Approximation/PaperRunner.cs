namespace Cvrp.Approximation;

/// <summary>Runs the steps of a <see cref="PaperStage"/> on this machine's threads.</summary>
internal static class PaperRunner
{
    private const double SecondsPerRange = 0.002;

    /// <summary>The progress callback gets the share of guesses that are settled, from one thread at a time.</summary>
    public static PaperResult Run(
        PaperStage stage, int threads, Deadline deadline, Action<double>? progress = null, PaperOutline? outline = null)
    {
        // The baseline carries the guarantee, so it has the first claim on the time.
        var findings = stage.RunBaseline(deadline);
        outline ??= stage.Outline(deadline);
        var (guesses, settled) = (outline.Grids.Sum(grid => grid.Guesses), 0.0);
        Queue<GuessRange> ranges = new(outline.Ranges(SecondsPerRange));
        Lock gate = new();
        var helpers = new Task[Math.Clamp(ranges.Count - 1, 0, threads - 1)];
        for (var index = 0; index < helpers.Length; index++)
        {
            helpers[index] = Task.Factory.StartNew(
                Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }

        Work();
        Task.WhenAll(helpers).GetAwaiter().GetResult();
        return stage.Conclude(outline, findings);

        void Work()
        {
            while (Next() is { } range)
            {
                var outcome = stage.RunGuesses(range, deadline);
                var found = outcome.Findings.Merge(stage.Complete(outcome.Copies, deadline));
                lock (gate)
                {
                    (findings, settled) = (findings.Merge(found), settled + range.Count);
                    progress?.Invoke(settled / guesses);
                }
            }
        }

        GuessRange? Next()
        {
            lock (gate)
            {
                return !deadline.HasPassed && ranges.TryDequeue(out var range) ? range : null;
            }
        }
    }
}
