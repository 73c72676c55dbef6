using Cvrp.Approximation;

namespace Cvrp.Pipeline;

/// <summary>Refuses what is above the operator's limits, with an <see cref="InputException"/> that names the setting.</summary>
internal static class OperatorLimits
{
    public static void CheckSize(this PipelineSettings settings, string name, long bytes) =>
        Check($"The size of {UserText.Quote(name)} in bytes", bytes, settings.MaxInputBytes, nameof(settings.MaxInputBytes));

    public static void Check(this PipelineSettings settings, SolveOptions options)
    {
        Check("The option time-limit", options.TimeLimit?.TotalSeconds ?? 0, settings.MaxSeconds, nameof(settings.MaxSeconds));
        Check("The option threads", options.Threads ?? 0, settings.MaxThreads, nameof(settings.MaxThreads));
    }

    public static void Check(this PipelineSettings settings, Instance instance) =>
        Check("The number of stops", instance.Stops.Count, settings.MaxStops, nameof(settings.MaxStops));

    public static void Check(this PipelineSettings settings, PaperOutline outline) =>
        Check("The number of guesses", outline.Grids.Sum(grid => grid.Guesses), settings.MaxGuesses, nameof(settings.MaxGuesses));

    private static void Check(string what, double value, double limit, string setting)
    {
        if (value > limit)
        {
            throw new InputException($"{what} is {value}; this service allows {limit} ({PipelineSettings.Section}__{setting}).");
        }
    }
}
