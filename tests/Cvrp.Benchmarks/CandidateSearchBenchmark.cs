using System.CommandLine;
using Cvrp.Approximation;
using Cvrp.Core.Tests.Approximation;
using Cvrp.Formats;
using Cvrp.Tours;

namespace Cvrp.Benchmarks;

/// <summary>
/// Average Greedy's tuned candidate search against a plain rescan of the same pool, and on one thread against two.
/// </summary>
internal static class CandidateSearchBenchmark
{
    private const int Repeats = 5;

    public static Command Create()
    {
        Argument<string> file = new("file") { Description = "An instance with many large demands, such as X-n172-k51.vrp." };
        Option<int> fineness = new("--one-over-epsilon") { Description = "For the large grid.", DefaultValueFactory = _ => 100 };
        Command command = new("candidates", "Times Average Greedy's candidate search.") { file, fineness };
        command.SetAction(parsed =>
        {
            Problem problem = new(InstanceReader.Read(parsed.GetRequiredValue(file)));
            var tour = Tsp.Solve(problem, Deadline.Never);
            CompareWithRescan(problem, tour);
            CompareThreads(problem, tour, new(1, parsed.GetValue(fineness)));
        });
        return command;
    }

    private static void CompareWithRescan(Problem problem, TspTour tour)
    {
        Console.WriteLine("| δ | Candidate tours | Guesses | Plain rescan, µs a guess | Tuned, µs a guess | Speed-up |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|");
        SolveOptions options = new() { Algorithm = Algorithm.AverageGreedy };
        Buckets buckets = new(problem, options.EpsilonOrDefault);
        foreach (var delta in new[] { options.EtaOrDefault, Potentials.Third })
        {
            var greedy = AverageGreedy.Build(problem, options, delta, buckets, Deadline.Never)!;
            var grid = new GuessGrid(buckets, options.EpsilonOrDefault, greedy.TotalPotential, DeltaItp.Complete(problem, tour, []).Cost);
            var (guesses, tours) = (Enumerable.Range(0, grid.Count).Select(index => grid[index]).ToList(), PlainTour.AllOf(greedy));
            var (plain, plainSteps) = Fastest(() => guesses.Sum(guess =>
                new PlainAverageGreedy(tours, problem.Clients + 1, greedy.TotalPotential, guess, greedy.Copies).Run().Count));
            var (tuned, tunedSteps) = Fastest(() => guesses.Sum(guess => greedy.Run(guess, Deadline.Never)!.Steps.Count));
            Console.WriteLine(
                $"| {delta} | {tours.Length} | {grid.Count} | {1e6 * plain / grid.Count:F0} ({plainSteps} steps) "
                + $"| {1e6 * tuned / grid.Count:F1} ({tunedSteps} steps) | {plain / tuned:F1} |");
        }
    }

    // Each repeat starts from nothing but the tour, so the pools and the baseline count against the speed-up.
    private static void CompareThreads(Problem problem, TspTour tour, Fraction epsilon)
    {
        SolveOptions options = new() { Epsilon = epsilon };
        var (one, alone) = Fastest(() => PaperRunner.Run(new(problem, tour, options), threads: 1, Deadline.Never));
        var (two, together) = Fastest(() => PaperRunner.Run(new(problem, tour, options), threads: 2, Deadline.Never));
        Console.WriteLine("\n| ε | Guesses | One thread, s | Two threads, s | Speed-up | Costs |\n|---|--:|--:|--:|--:|--:|");
        Console.WriteLine(
            $"| {epsilon} | {alone.Candidates.Sum(candidate => candidate.Tried)} | {one:F3} | {two:F3} | {one / two:F2} "
            + $"| {alone.Best.Cost}, {together.Best.Cost} |");
    }

    // The first seconds let the compiler reach its last tier, which is slow to come on a single core.
    private static (double Seconds, T Result) Fastest<T>(Func<T> run)
    {
        var (warm, result, least) = (Deadline.After(3), run(), double.MaxValue);
        for (var repeat = 0; repeat < Repeats; repeat += warm.HasPassed ? 1 : 0)
        {
            var start = Deadline.Now;
            result = run();
            least = Math.Min(least, Deadline.Now - start);
        }

        return (least, result);
    }
}
