using System.Globalization;

namespace Cvrp.Formats;

/// <summary>A plan's numbers as people read them. What is proved is never rounded in the plan's favour.</summary>
internal static class Figures
{
    /// <summary>Three decimals at most, and more for a cost so small that they would hide it.</summary>
    public static string Cost(double cost) =>
        Math.Round(cost, Decimals(cost)).ToString("0.############", CultureInfo.InvariantCulture);

    /// <summary>Empty unless the costs are known to be kilometres.</summary>
    public static string CostUnit(Instance instance) =>
        (instance.Distances.Metric == Metric.GreatCircle || RoadCosts.AreKilometresOf(instance)) && instance.Fleet.VehicleCost == 0
        && instance.Kinds.All(kind => kind is { DistanceCost: 1, FixedCost: 0, DrivingCost: 0, TimeCost: 0 } && kind.Roads?.Lengths is null)
        && !instance.Stops.Any(stop => stop.Prize > 0) ? "km" : "";

    /// <summary>A few words on the fleet.</summary>
    public static string Vehicles(Instance instance) => instance.Kinds is [var only]
        ? $"capacity {string.Join(" and ", only.MoreCapacities.Prepend(only.Capacity).Select(Amount))}"
        : $"{instance.Kinds.Count} kinds of vehicle";

    public static string Bound(double bound) => Cost(Math.Round(bound, Decimals(bound), MidpointRounding.ToNegativeInfinity));

    public static string Ratio(double ratio) => Cost(Math.Ceiling(Math.Round(ratio * 1000, 9)) / 1000);

    public static string Gap(double gap) =>
        string.Create(
            CultureInfo.InvariantCulture, $"{Math.Max(gap > 0 ? 1 : 0, Math.Ceiling(Math.Round(gap * 10_000, 9))) / 100:0.00}%");

    public static string Amount(decimal amount) => amount.ToString("0.############################", CultureInfo.InvariantCulture);

    public static string Count(int count, string noun, string? plural = null) =>
        count == 1 ? $"1 {noun}" : $"{count} {plural ?? $"{noun}s"}";

    private static int Decimals(double value) => value is > 0 and < 1 ? Math.Min(12, 3 - (int)Math.Floor(Math.Log10(value))) : 3;
}
