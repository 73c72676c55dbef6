namespace Cvrp.Formats;

/// <summary>A column of loads among the stops, and the column of the vehicles that limits it.</summary>
/// <param name="Load">Null if the stops have no such column.</param>
/// <param name="Capacity">Null if the capacity is given in another way.</param>
internal sealed record LoadMatch(int? Load, int? Capacity)
{
    private (decimal Capacity, decimal Load) Sizes { get; init; } = (1, 1);

    /// <summary>Pairs them by what their headers measure, in the order of the loads.</summary>
    public static List<LoadMatch> All(Table stops, List<int> loads, VehicleColumns vehicles)
    {
        var (left, limits) = (loads.ToList(), vehicles.With(VehicleRole.Capacity));
        List<LoadMatch> matches = [];
        Pair((load, limit) => load.Name.Length > 0 && load == Measure.Of(limit));
        Pair((load, limit) => load.Name.Length > 0 && load.Name == Measure.Of(limit).Name);
        Pair((load, limit) => load.Name == "weight" && Measure.IsPayload(limit));
        Pair((load, limit) => left.Count == 1 && limits.Count == 1 && !(load.IsKnown && Measure.Of(limit).IsKnown)
            && (matches.Count == 0 || load.Name.Length == 0 || Measure.Of(limit).Name.Length == 0));
        Pair((load, limit) => load.Name.Length == 0 && Measure.Of(limit).Name.Length == 0);
        return [.. matches.OrderBy(match => match.Load)];

        void Pair(Func<Measure, string, bool> fits)
        {
            foreach (var limit in limits.ToList())
            {
                var header = vehicles.Table.Label(limit);
                if (left.FindAll(load => fits(Measure.Of(stops.Label(load)), header)) is [var only])
                {
                    var sizes = (Measure.Of(header).Size, Measure.Of(stops.Label(only)).Size);
                    matches.Add(new(only, limit) { Sizes = sizes is ({ } of, { } to) ? (of, to) : (1, 1) });
                    left.Remove(only);
                    limits.Remove(limit);
                }
            }
        }
    }

    /// <summary>Such as 1200 for a payload of 1.2 t beside weights in kg.</summary>
    public decimal InUnitOfLoad(decimal capacity) =>
        Sizes.Capacity == Sizes.Load ? capacity : decimal.Round(capacity * Sizes.Capacity / Sizes.Load, 6, MidpointRounding.ToZero);
}
