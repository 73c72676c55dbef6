using System.Globalization;
using Cvrp.Formats;
using Cvrp.Pipeline.Jobs;

namespace Cvrp.Pipeline.Intake;

/// <summary>The options of a job that changes another: those given, then those inherited, then a change's own defaults.</summary>
internal static class ChangeOptions
{
    private const string TimeLimit = "time-limit";
    private const string Iterations = "iterations";
    private const string MoveCost = "move-cost";

    // Of what an average stop costs. At a tenth, ten orders reshuffle dozens of others; at one, the plan is dearer for nothing.
    private const double MoveCostInStops = 0.45;

    // Somebody waits for the answer, and most of the plan is done.
    private const double LeastSeconds = 0.6;
    private const double SecondsPerStop = 0.002;

    // Most options for reading have gone into the new job's instance.
    private static readonly string[] Inherited = ["seed", "threads", "no-bound", "balance", "now", "split-oversized", "osrm"];

    /// <exception cref="InputException">An option is unknown or wrong.</exception>
    public static SortedDictionary<string, string> Of(
        IReadOnlyDictionary<string, string> given, JobRecord earlier, Instance instance, Plan plan, PipelineSettings settings)
    {
        var options = OptionTable.Canonical(given);
        Inherit(Inherited);
        if (!options.ContainsKey(TimeLimit) && !options.ContainsKey(Iterations))
        {
            if (earlier.Options.ContainsKey(Iterations))
            {
                Inherit(Iterations, TimeLimit);
            }
            else
            {
                var seconds = Math.Clamp(SecondsPerStop * instance.Stops.Count, LeastSeconds, SolveOptions.DefaultSeconds);
                options[TimeLimit] = Math.Min(Math.Round(seconds, 1), settings.MaxSeconds).ToString(CultureInfo.InvariantCulture);
            }
        }

        // The visits of a split order have no one vehicle to stay on.
        var isTooLarge = instance.Stops.Any(stop => stop.Demand > instance.Capacity);
        if (!instance.IsSplit && !(isTooLarge && RunOptions.Parse(options).Read.SplitOversized))
        {
            Inherit(MoveCost);
            var costOfStop = plan.Routes.Sum(route => route.Cost) / Math.Max(1, plan.Routes.Sum(route => route.Stops.Count));
            options.TryAdd(MoveCost, Math.Min(MoveCostInStops * costOfStop, Limits.Magnitude).ToString("G3", CultureInfo.InvariantCulture));
        }

        return options;

        void Inherit(params string[] names)
        {
            foreach (var name in names.Where(earlier.Options.ContainsKey))
            {
                options.TryAdd(name, earlier.Options[name]);
            }
        }
    }
}
