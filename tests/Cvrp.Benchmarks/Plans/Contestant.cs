using System.CommandLine.Parsing;
using System.Diagnostics;
using Cvrp.Formats;

namespace Cvrp.Benchmarks;

/// <summary>A solver that runs as a process of its own, from a command template, and leaves a plan in a file.</summary>
internal sealed record Contestant(string Name, string[] Template, bool IsOurs)
{
    public static Contestant Ours(string options) => new(
        "cvrp",
        [Beside("cvrp"), .. Split($"solve {{instance}} --time-limit {{seconds}} --seed {{seed}} --out {{plan}} {options}")],
        IsOurs: true);

    public static Contestant OrTools { get; } =
        new("OR-Tools", [Beside("Cvrp.Benchmarks"), .. Split($"{OrToolsRouting.Name} {{instance}} {{seconds}} {{plan}}")], IsOurs: false);

    /// <summary>From <c>NAME=COMMAND</c>.</summary>
    public static Contestant Peer(string text) => text.Split('=', 2) is [var name, var command]
        ? new(name, Split(command), IsOurs: false)
        : throw new ArgumentException($"A peer is NAME=COMMAND, not '{text}'.");

    /// <summary>The cost is null if the solver left no plan. A plan that does not check ends the benchmark.</summary>
    public Run Solve(KnownInstance known, double seconds, int seed)
    {
        var folder = Directory.CreateTempSubdirectory("cvrp-benchmark-");
        try
        {
            var plan = Path.Combine(folder.FullName, IsOurs ? "plan.json" : "plan.sol");
            var words = Template.Select(word => word.Replace("{instance}", known.File).Replace("{seconds}", $"{seconds}")
                .Replace("{seed}", $"{seed}").Replace("{plan}", plan));
            var (elapsed, peak) = Execute([.. words, .. IsOurs ? known.Flags : []]);
            if (!File.Exists(plan))
            {
                return new(null, null, elapsed, peak);
            }

            using var stored = File.OpenRead(plan);
            var provedGap = IsOurs ? PlanReader.Read(stored, plan).Gap : null;
            return new(known.CheckedCost(InputFile.Load(plan)), provedGap, elapsed, peak);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static (double Seconds, long PeakBytes) Execute(string[] words)
    {
        var (clock, peak) = (Stopwatch.StartNew(), 0L);
        using var process = Process.Start(
            new ProcessStartInfo(words[0], words[1..]) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();

        // The system forgets a process's peak when it ends.
        while (!process.WaitForExit(50))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException) when (process.HasExited)
            {
                break;
            }
        }

        return (clock.Elapsed.TotalSeconds, peak);
    }

    private static string Beside(string program) =>
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? $"{program}.exe" : program);

    private static string[] Split(string command) => [.. CommandLineParser.SplitCommandLine(command)];
}

/// <summary>One process on one instance: the checked cost, the gap that it proved, its wall clock and its peak memory.</summary>
internal sealed record Run(double? Cost, double? ProvedGap, double Seconds, long PeakBytes);
