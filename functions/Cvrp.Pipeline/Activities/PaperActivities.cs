using Cvrp.Approximation;
using Cvrp.Pipeline.Jobs;
using Cvrp.Pipeline.Orchestrators;

namespace Cvrp.Pipeline.Activities;

internal sealed record BaselineInput(string JobId, Budget Budget) : StepInput<object>(JobId)
{
    public override string Describe() => "Matching Savings";
}

/// <summary>The algorithm that needs no guesses, beside those that do.</summary>
internal sealed class BaselineActivity(JobRunner runner) : JobActivity<BaselineInput, object>(runner, "baseline")
{
    protected override async Task<object?> RunAsync(JobRun run, BaselineInput input)
    {
        var (stage, deadline) = (await run.PaperAsync(), run.DeadlineOf(input.Budget));
        await run.Blobs.KeepFirstAsync(WorkBlobs.Baseline, await run.ComputeAsync(() => stage.RunBaseline(deadline)));
        return null;
    }
}

internal sealed record GuessInput(string JobId, Budget Budget, Wave Wave, Lane Lane) : StepInput<CopyWork>(JobId)
{
    public override string Describe() => $"guess batch {Lane} in wave {Wave.Index + 1}";
}

/// <summary>How many activities the copies of a wave are worth.</summary>
internal sealed record CopyWork(int Lanes);

/// <summary>A batch of Average Greedy instantiations.</summary>
internal sealed class GuessActivity(JobRunner runner) : JobActivity<GuessInput, CopyWork>(runner, "guesses")
{
    protected override async Task<CopyWork?> RunAsync(JobRun run, GuessInput input)
    {
        var (stage, deadline, wave) = (await run.PaperAsync(), run.DeadlineOf(input.Budget), input.Wave);
        var ranges = wave.RangesOf(input.Lane).TakeWhile(_ => !deadline.HasPassed);
        var part = await run.ComputeAsync(() => Join([.. ranges.Select(range => stage.RunGuesses(range, deadline))]));
        await run.UpdateAsync(latest => latest.WithGuesses(part.Findings.Grids.Sum(grid => (long)grid.Tried)));
        if (await run.Blobs.GatherAsync($"wave-{wave.Index}/guesses", input.Lane, part) is not { } parts)
        {
            return null;
        }

        var all = await run.Blobs.KeepFirstAsync(
            WorkBlobs.Guesses(wave.Index), Join([new(await run.FindingsAsync(wave.Index), []), .. parts]));
        return new(wave.LanesFor(all.Copies));
    }

    private static GuessOutcome Join(GuessOutcome[] outcomes) => new(
        outcomes.Aggregate(PaperFindings.None, (findings, outcome) => findings.Merge(outcome.Findings)),
        InstanceCopy.Distinct(outcomes.SelectMany(outcome => outcome.Copies)));
}

internal sealed record CopyInput(string JobId, Budget Budget, Wave Wave, Lane Lane) : StepInput<object>(JobId)
{
    public override string Describe() => $"copy batch {Lane} in wave {Wave.Index + 1}";
}

/// <summary>δ-ITP on a batch of distinct instance copies.</summary>
internal sealed class CopyActivity(JobRunner runner) : JobActivity<CopyInput, object>(runner, "copies")
{
    protected override async Task<object?> RunAsync(JobRun run, CopyInput input)
    {
        var (stage, deadline, wave) = (await run.PaperAsync(), run.DeadlineOf(input.Budget), input.Wave);
        var guesses = await run.Blobs.ReadAsync(WorkBlobs.Guesses(wave.Index));
        var part = await run.ComputeAsync(() => stage.Complete([.. input.Lane.ShareOf(guesses.Copies)], deadline));
        if (await run.Blobs.GatherAsync($"wave-{wave.Index}/copies", input.Lane, part) is { } parts)
        {
            await run.Blobs.KeepFirstAsync(
                WorkBlobs.Findings(wave.End()), parts.Aggregate(guesses.Findings, (all, found) => all.Merge(found)));
            await run.UpdateAsync(latest => latest.Stage == Stage.Guesses ? run.At(latest, Stage.Guesses, wave.Done()) : latest);
        }

        return null;
    }
}

internal sealed record ConcludeInput(string JobId, PaperOutline Outline, int Waves) : StepInput<SearchPosition>(JobId)
{
    public override string Describe() => "the choice of the paper's cheapest plan";
}

/// <summary>Fans in: the cheapest successful run, beside Matching Savings.</summary>
internal sealed class ConcludeActivity(JobRunner runner) : JobActivity<ConcludeInput, SearchPosition>(runner, "conclude")
{
    protected override async Task<SearchPosition?> RunAsync(JobRun run, ConcludeInput input)
    {
        var stage = await run.PaperAsync();
        var findings = (await run.Blobs.ReadAsync(WorkBlobs.Baseline)).Merge(await run.FindingsAsync(input.Waves));
        return await run.BeginSearchAsync(stage.Conclude(input.Outline, findings));
    }
}

file static class PaperWork
{
    public static JobRecord WithGuesses(this JobRecord job, long tried)
    {
        var guesses = job.Guesses?.ToDictionary() ?? [];
        guesses[WorkerName.Current] = guesses.GetValueOrDefault(WorkerName.Current) + tried;
        return job with { Guesses = guesses };
    }

    public static Task<PaperStage> PaperAsync(this JobRun run) => run.Loaded.PaperAsync(() => run.Blobs.ReadAsync(WorkBlobs.Tour));

    public static async Task<PaperFindings> FindingsAsync(this JobRun run, int waves) =>
        waves == 0 ? PaperFindings.None : await run.Blobs.ReadAsync(WorkBlobs.Findings(waves));
}
