using System.CommandLine;
using System.Diagnostics;
using Cvrp.Search;
using Cvrp.Vectors;

namespace Cvrp.Benchmarks;

/// <summary>The speed of the search alone, on one thread, at the width that the process has.</summary>
internal static class MovesBenchmark
{
    private const int Repeats = 3;

    public static Command Create()
    {
        Argument<string[]> paths = new("data") { Description = "Folders or files." };
        Option<long> moves = new("--moves") { Description = "For each instance.", DefaultValueFactory = _ => 1_000_000 };
        Command command = new("moves", "Moves a second, as the best of three runs. DOTNET_EnableAVX512=0 and the like narrow the width.")
        {
            paths, moves,
        };
        command.SetAction(parsed =>
        {
            Console.WriteLine($"| Instance | Cost | Thousand moves a second at {Width.Bits} bits |\n|---|--:|--:|");
            List<double> speeds = [];
            foreach (var known in KnownInstance.In(parsed.GetRequiredValue(paths)))
            {
                var (seconds, cost) = Enumerable.Range(0, Repeats).Select(_ => Run(new(known.Instance), parsed.GetValue(moves))).Min();
                speeds.Add(parsed.GetValue(moves) / seconds / 1000);
                Console.WriteLine($"| {known.Name} | {cost} | {speeds[^1]:0} |");
            }

            Console.WriteLine($"| Geometric mean | | {Math.Exp(speeds.Average(speed => Math.Log(speed))):0} |");
        });
        return command;
    }

    private static (double Seconds, double? Cost) Run(Problem problem, long moves)
    {
        var search = new SearchStage(problem, seed: 1);
        var (state, clock) = (search.Start(Repair.Of(problem, []), null), Stopwatch.StartNew());
        for (var round = After(null); round is not null; round = After(round))
        {
            state = search.Merge(state, round, [search.RunSlice(state, round, 0, Deadline.Never)], Deadline.Never);
        }

        return (clock.Elapsed.TotalSeconds, state.Best?.Cost);

        Round? After(Round? previous) => Round.After(previous, moves, 1, double.PositiveInfinity, 0);
    }
}
