using System.Text.Json;

namespace Cvrp.Cli;

/// <summary>Prints how much work the paper's stage would be.</summary>
internal static class DryRunReport
{
    private const double SecondsPerActivity = 1;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { WriteIndented = true };

    public static async Task PrintAsync(Instance instance, SolveOptions options, bool asJson, CancellationToken interrupt)
    {
        var outline = await Task.Run(() => Solver.DryRun(instance, options), interrupt).WaitAsync(interrupt);
        var batches = outline.Ranges(SecondsPerActivity).CountBy(range => range.Grid).ToDictionary();
        var grids = outline.Grids.Select((grid, index) => new
        {
            Delta = grid.Delta.ToString(),
            Epsilon = grid.Epsilon.ToString(),
            grid.Buckets,
            grid.Guesses,
            grid.Copies,
            grid.CandidateTours,
            grid.Exact,
            Activities = batches.GetValueOrDefault(index),
        }).ToList();
        if (asJson)
        {
            Console.WriteLine(JsonSerializer.Serialize(new { Grids = grids }, Json));
            return;
        }

        foreach (var grid in grids)
        {
            Console.WriteLine(
                $"Average Greedy at δ = {grid.Delta}, ε = {grid.Epsilon}: buckets {grid.Buckets}, guesses {grid.Guesses}, "
                + $"copies {grid.Copies}, candidate tours {grid.CandidateTours}{(grid.Exact ? "" : " (among near neighbours)")}, "
                + $"activities {grid.Activities}");
        }

        Console.WriteLine(grids.Count == 0
            ? "This run has no Average Greedy: no buckets, guesses, copies or candidate tours, and no activities for them."
            : "An activity is a batch of guesses in the pipeline. "
                + "The baseline, the copies' completion, the bound and the search add their own.");
    }
}
