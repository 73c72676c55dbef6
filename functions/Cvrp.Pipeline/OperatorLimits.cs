namespace Cvrp.Pipeline;

/// <summary>Refuses what is above the operator's limits, with an <see cref="InputException"/> that names the setting.</summary>
internal static class OperatorLimits
{
    public static void CheckSize(this PipelineSettings settings, string name, long bytes) =>
        Check($"The size of {UserText.Quote(name)} in bytes", bytes, settings.MaxInputBytes, nameof(settings.MaxInputBytes));

    private static void Check(string what, double value, double limit, string setting)
    {
        if (value > limit)
        {
            throw new InputException($"{what} is {value}; this service allows {limit} ({PipelineSettings.Section}__{setting}).");
        }
    }
}
