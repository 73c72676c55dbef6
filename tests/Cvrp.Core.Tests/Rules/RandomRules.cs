namespace Cvrp.Core.Tests.Rules;

/// <summary>Seeded instances with random combinations of all rules, in whole numbers, often on roads that are not metric.</summary>
internal sealed class RandomRules
{
    /// <summary>No window opens later.</summary>
    public const int Horizon = 120;

    private readonly Random random;
    private readonly double share;

    private RandomRules(int seed)
    {
        random = new(seed);
        share = 0.15 + (0.35 * random.NextDouble());
    }

    /// <summary>A generous instance has wide limits and many vehicles, so that larger ones still have a plan.</summary>
    public static Instance Draw(int seed, int stops, bool isGenerous = false) => new RandomRules(seed).Draw(stops, isGenerous);

    private bool Maybe() => random.NextDouble() < share;

    private bool Half() => random.Next(2) == 0;

    private Instance Draw(int count, bool isGenerous)
    {
        var (capacities, hasWindows, hasService, hasSetup, hasRelease) = (Maybe() ? 2 : 1, Half(), Half(), Maybe(), Maybe());
        var (hasPickups, hasShipments, hasSkills, hasPrizes, hasPriorities) = (Maybe(), Maybe(), Maybe(), Maybe(), Maybe());
        var backhauls = hasPickups && Half() ? (Backhauls)random.Next(1, isGenerous ? 2 : 3) : Backhauls.Mixed;
        Stop[] depots = [.. Enumerable.Range(0, Maybe() ? 2 : 1).Select(at => new Stop($"depot{at}", 0, Place())
        {
            Windows = Maybe() ? [new(random.Next(10), isGenerous ? 2000 : random.Next(90, 200))] : [],
        })];
        var places = depots.Length + count;
        VehicleKind[] kinds = [.. Enumerable.Range(0, random.Next(1, 4))
            .Select(at => Kind($"kind{at}", depots, capacities, isGenerous ? count : 2, isGenerous))];
        var stops = new Stop[count];
        for (var at = 0; at < count; at++)
        {
            var (isPickup, worth) = (hasPickups && Half(), random.Next(3));
            var delivers = !isPickup || (backhauls == Backhauls.Mixed && Half());
            stops[at] = new($"s{at}", delivers ? random.Next(6) : 0, at > 0 && Maybe() ? stops[at - 1].Location : Place())
            {
                MoreDemands = delivers ? Amounts(capacities - 1) : [],
                Pickups = isPickup ? Amounts(capacities) : [],
                Windows = hasWindows && random.Next(4) > 0 ? Windows(isGenerous ? 70 : 0) : [],
                Service = hasService ? random.Next(8) : 0,
                Setup = hasSetup ? random.Next(10) : 0,
                Release = hasRelease && Half() ? random.Next(isGenerous ? 15 : 40) : 0,
                Skills = hasSkills && Maybe() ? ["cold"] : [],
                AllowedVehicles = hasSkills && Maybe() ? [kinds[0].Id, kinds[^1].Id] : null,
                Prize = hasPrizes && worth == 0 ? random.Next(60) : null,
                Priority = hasPriorities && (worth == 1 || !hasPrizes) ? random.Next(3) : null,
            };
            if (hasShipments && at % 2 == 1 && random.Next(3) > 0)
            {
                stops[at - 1] =
                    stops[at - 1] with { Demand = 0, MoreDemands = [], Pickups = Amounts(capacities), DeliverTo = stops[at].Id };
                stops[at] = stops[at] with
                {
                    Demand = 0,
                    MoreDemands = [],
                    Pickups = [],
                    Prize = stops[at - 1].Prize,
                    Priority =
                    stops[at - 1].Priority
                };
                stops[at] = isGenerous ? stops[at] with { Windows = [] } : stops[at];
            }
        }

        kinds[0] = isGenerous
            ? new("kind0", 12) { MoreCapacities = Amounts(capacities - 1, 6), Skills = ["cold"], FixedCost = 40 }
            : kinds[0];
        var lengths = Half() ? Table(places)
            : new Distances([.. depots.Concat(stops).Select(stop => stop.Location!.Value)], Metric.Euclidean, Rounding.Nearest);
        kinds[^1] = Maybe() && Half() ? kinds[^1] with { Roads = new(Half() ? Table(places) : null, Table(places)) } : kinds[^1];
        return new(depots, stops, kinds, new Roads(lengths, Maybe() ? Table(places) : null))
        {
            Fleet = new()
            {
                Backhauls = backhauls,
                Vehicles = !isGenerous && Maybe() && Half() ? random.Next(1, 4) : null,
                MaxRouteLength = !isGenerous && Maybe() && Half() ? random.Next(50, 120) : null,
                ServiceTime = Maybe() && Half() ? 2 : 0,
                VehicleCost = Maybe() ? 15 : 0,
            },
        };
    }

    private VehicleKind Kind(string id, Stop[] depots, int capacities, int most, bool isGenerous)
    {
        var (isOpenStart, isOpenEnd) = (Maybe() && Half(), Maybe());
        return new(id, random.Next(5, 14))
        {
            Count = random.Next(1, most + 1),
            MoreCapacities = Amounts(capacities - 1, 5),
            FixedCost = Maybe() ? random.Next(isGenerous ? 400 : 50) : 0,
            DistanceCost = Maybe() ? random.Next(3) : 1,
            DrivingCost = Maybe() ? 1 : 0,
            TimeCost = Maybe() ? 0.5 : 0,
            Speed = Maybe() && Half() ? 0.5 : 1,
            OpenStart = isOpenStart,
            OpenEnd = isOpenEnd,
            Start = isOpenStart ? null : depots[random.Next(depots.Length)].Id,
            End = isOpenEnd || Half() ? null : depots[random.Next(depots.Length)].Id,
            Shift = Maybe() ? new(random.Next(30), random.Next(80, 200)) : null,
            MaxDuration = Maybe() ? random.Next(40, 120) : null,
            MaxDistance = Maybe() && Half() ? random.Next(30, 90) : null,
            MaxDriving = Maybe() && Half() ? random.Next(30, 90) : null,
            MaxStops = Maybe() && Half() ? random.Next(1, 5) : null,
            Skills = random.Next(3) > 0 ? ["cold"] : [],
            ReloadDepots = Maybe() ? [depots[random.Next(depots.Length)].Id] : [],
            ReloadTime = random.Next(2) * 4,
            Breaks = Maybe()
                ? [.. Enumerable.Range(0, random.Next(1, 3)).Select(at => new Break(random.Next(1, 12), Windows(30 * at)))]
                : [],
        };
    }

    private Location Place() => Location.FromXY(random.Next(20), random.Next(20));

    private decimal[] Amounts(int count, int least = 0) => [.. Enumerable.Range(0, count).Select(_ => (decimal)(least + random.Next(6)))];

    private TimeWindow[] Windows(int earliestClose)
    {
        var opens = random.Next(60);
        var first = new TimeWindow(opens, Math.Max(earliestClose, opens + random.Next(35)));
        var later = (int)first.Closes + random.Next(1, 20);
        return Maybe() ? [first, new(later, later + random.Next(30))] : [first];
    }

    private Distances Table(int places)
    {
        var closedShare = Maybe() && places < 10 ? 0.12 : 0;
        return new([.. Enumerable.Range(0, places * places)
            .Select(_ => random.NextDouble() < closedShare ? double.PositiveInfinity : random.Next(25))], places);
    }
}
