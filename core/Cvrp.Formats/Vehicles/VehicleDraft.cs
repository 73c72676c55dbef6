namespace Cvrp.Formats;

/// <summary>The kinds that a table gives, with what must wait until the roads are known.</summary>
/// <param name="Columns">The table.</param>
/// <param name="Kinds">One for each row.</param>
/// <param name="Speeds">By kind: kilometres an hour beside clock times, and else the distance in a unit of time.</param>
internal sealed record VehicleDraft(VehicleColumns Columns, VehicleKind[] Kinds, Dictionary<string, double> Speeds)
{
    /// <summary>The kilometres in the unit of length that the headers use, if they name one.</summary>
    public double? Kilometres => new[] { VehicleRole.DistanceCost, VehicleRole.MaxDistance, VehicleRole.Speed }
        .Select(role => Columns.KilometresIn(Columns.Find(role))).FirstOrDefault(unit => unit is not null);

    /// <summary>Replaces the vehicles of a file that is no table.</summary>
    public static Draft AddTo(Draft draft, VehicleColumns columns, ReadOptions options, List<string> warnings)
    {
        List<TimeColumn> times = [.. columns.Times];
        var isClock = columns.IsByTheHour(isOnGlobe: false, times.Exists(time => time.Unit is not null));
        TimeSense sense = new(times, options, isOnGlobe: false, isClock ? true : null, warnings);
        var vehicles = new VehicleRows(columns, sense, draft.Depots.Select(depot => draft.Nodes[depot].Id), options).Read(
            columns.With(VehicleRole.Capacity).ConvertAll(limit => new LoadMatch(null, limit)),
            options.Capacities ?? (draft.Capacity is { } capacity ? [capacity] : null),
            null);
        return draft with
        {
            Vehicles = vehicles,
            Kinds = vehicles.Kinds,
            UsesClock = sense.IsClock,
            ReadAs = [.. draft.ReadAs, columns.Reading()],
        };
    }

    /// <summary>Turns a cost for each kilometre or mile, and a limit in those, into the unit of the costs.</summary>
    public VehicleKind InUnitOfCosts(VehicleKind kind, double kilometres, bool areCostsTimes)
    {
        var (cost, limit) = (Columns.Find(VehicleRole.DistanceCost), Columns.Find(VehicleRole.MaxDistance));
        var (costUnit, limitUnit) = (Columns.KilometresIn(cost), Columns.KilometresIn(limit));
        return (costUnit ?? limitUnit) is null ? kind
            : areCostsTimes ? throw Columns.Fault(
                $"{Columns.Quoted([(costUnit is null ? limit : cost)!.Value])} needs distances, and the matrix has times")
            : kind with
            {
                DistanceCost = kind.DistanceCost * (kilometres / costUnit ?? 1),
                MaxDistance = kind.MaxDistance * (limitUnit / kilometres ?? 1),
            };
    }

    /// <summary>The profile that each kind names, by the kind's id.</summary>
    public Dictionary<string, RoadProfile> ProfilesAmong(Dictionary<string, RoadProfile> known)
    {
        Dictionary<string, RoadProfile> chosen = [];
        foreach (var (kind, row) in Kinds.Zip(Columns.Table.Rows))
        {
            if (Columns.Find(VehicleRole.Profile) is { } column && row[column] is { Length: > 0 } name)
            {
                chosen[kind.Id] = known.GetValueOrDefault(name)
                    ?? throw Fault(kind.Id, $"there is no profile {UserText.Quote(name)}; a JSON instance gives those under \"profiles\"");
            }
        }

        return chosen;
    }

    public InputException Fault(string id, string cause) =>
        Columns.Table.Grid.Fault(Columns.Table.Rows[Math.Max(0, Array.FindLastIndex(Kinds, kind => kind.Id == id))].Position, cause);
}
