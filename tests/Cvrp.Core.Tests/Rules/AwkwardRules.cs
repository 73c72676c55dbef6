namespace Cvrp.Core.Tests.Rules;

/// <summary>
/// Instances of <see cref="RandomRules"/> in odd units, so that limits are met exactly by sums that binary numbers hold only nearly.
/// </summary>
internal static class AwkwardRules
{
    /// <summary>A limit on the stops of a route comes with more vehicles.</summary>
    public static Instance Draw(int seed, int count, int? mostStops)
    {
        var random = new Random(~seed);
        var given = RandomRules.Draw(seed, count, isGenerous: random.Next(3) > 0);
        var (unit, weight) = (Pick(1, 1, 0.1, 1 / 3.0, 7.3, 1e-6, 1e9), Pick(1m, 1m, 0.1m, 0.3333333333333333m, 1e12m));
        var (dawn, rent, worth) = (unit * Pick(0, 0, 0, 1e3, 1e5), unit * Pick(1, 1, 1, 0.37, 1e3), unit * Pick(1, 1, 1, 0.37, 1e4));
        var (rounding, hasHoles) = (Pick(Rounding.None, Rounding.Tenths, Rounding.Nearest, Rounding.Up), random.Next(4) == 0);

        // In a loose day, the few times that are given are far shorter than a leg.
        var (isLoose, haste) = (random.Next(5) == 0, Pick(0.01, 0.2));
        var places = given.Depots.Concat(given.Stops)
            .Select(stop => Location.FromXY(stop.Location!.Value.X * unit, stop.Location.Value.Y * unit)).ToArray();
        var kinds = given.Kinds.Select(kind => kind with
        {
            Capacity = kind.Capacity * weight,
            MoreCapacities = Weighed(kind.MoreCapacities),
            Count = kind.Count is null ? Pick<int?>(null, null, 3, 5) : mostStops is null
                ? kind.Count
                : Math.Min(kind.Count.Value, 2) * Pick(1, 2, 3),
            MaxStops = mostStops is { } most ? Math.Min(most, kind.MaxStops ?? most) : kind.MaxStops,
            FixedCost = kind.FixedCost * rent,
            Roads = Scaled(kind.Roads),
            Shift = isLoose ? new(dawn, dawn + (unit * Pick(1e4, 1e4, double.PositiveInfinity)))
                : kind.Shift is { } shift ? Moved([shift])[0]
                : dawn > 0 ? new(dawn, double.PositiveInfinity) : null,
            MaxDuration = kind.MaxDuration * unit,
            MaxDistance = kind.MaxDistance * unit,
            MaxDriving = kind.MaxDriving * unit,
            ReloadTime = kind.ReloadTime * unit,
            Breaks = isLoose ? [] : [.. kind.Breaks.Select(rest => new Break(rest.Duration * unit, Moved(rest.Windows)))],
        }).ToList();
        var fleet = given.Fleet with
        {
            Vehicles = given.Fleet.Vehicles + (mostStops is null ? 0 : 4),
            MaxRouteLength = given.Fleet.MaxRouteLength * unit,
            ServiceTime = given.Fleet.ServiceTime * unit,
            VehicleCost = given.Fleet.VehicleCost * rent,
        };
        return new(given.Depots.Select(Changed), given.Stops.Select(Changed), kinds, Scaled(given.Roads)) { Fleet = fleet };

        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

        decimal[] Weighed(IEnumerable<decimal> amounts) => [.. amounts.Select(amount => amount * weight)];

        TimeWindow[] Moved(IEnumerable<TimeWindow> windows) =>
            [.. windows.Select(window => new TimeWindow(dawn + (window.Opens * unit), dawn + (window.Closes * unit)))];

        Stop Changed(Stop stop) => stop with
        {
            Demand = stop.Demand * weight,
            MoreDemands = Weighed(stop.MoreDemands),
            Pickups = Weighed(stop.Pickups),
            Windows = isLoose ? [] : Moved(stop.Windows),
            Service = stop.Service * unit,
            Setup = stop.Setup * unit,
            Release = isLoose && !stop.Id.StartsWith("depot", StringComparison.Ordinal) ? dawn + (random.Next(3) * haste * unit)
                : stop.Release > 0 ? dawn + (stop.Release * unit) : 0,
            Prize = stop.Prize * worth,
        };

        Roads? Scaled(Roads? roads) => roads is null ? null : new(Table(roads.Lengths), Table(roads.Times));

        Distances? Table(Distances? legs) => legs is null ? null
            : legs.Metric is { } metric ? new(places, metric, rounding)
            : new([.. Enumerable.Range(0, legs.Count * legs.Count)
                .Select(at => Hole() ?? (legs[at / legs.Count, at % legs.Count] * unit))], legs.Count);

        double? Hole() => hasHoles && random.Next(8) == 0 ? Pick(double.PositiveInfinity, 1e14) : null;
    }
}
