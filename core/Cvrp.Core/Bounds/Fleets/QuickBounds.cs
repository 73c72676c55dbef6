using Cvrp.Rules;

namespace Cvrp.Bounds.Fleets;

/// <summary>Bounds for any size, which see few of the rules.</summary>
internal static class QuickBounds
{
    private const int MostNodesInMatrix = 3000;

    // Covers the error of a distance on the globe, where a detour may come out shorter than the direct way.
    private const double Shrink = 1 - 1e-7;

    /// <summary>A route enters each stop that it serves from some other node.</summary>
    public static double ByNearestLegs(Problem problem, RuleSet rules, Omissions omissions, Deadline deadline)
    {
        var (lengths, rate) = SharedLengths(rules);
        var depots = rules.Kinds.SelectMany(kind => kind.Reloads.Append(kind.Start)).Distinct().ToArray();
        var total = 0.0;
        for (var client = 1; client <= rules.Clients; client++)
        {
            var leg = 0.0;
            if (lengths == rules.Instance.Distances && !deadline.HasPassed)
            {
                leg = depots.Min(depot => depot == Instance.Nowhere ? 0 : lengths[depot, client]);
                leg = problem.Neighbours[client] is [var other, ..]
                    ? Math.Min(leg, Math.Min(lengths[other, client], lengths[client, other]))
                    : leg;
            }

            var share = Math.Min(omissions.PrizeOf(client), double.IsFinite(leg) ? leg * rate * Shrink : 0);
            total += omissions.IsUnservable[client] ? omissions.PrizeOf(client) : share;
        }

        return total + FixedCosts(rules, omissions);
    }

    /// <summary>
    /// The bounds of a plain problem whose routes are the trips, with the largest vehicle at the lowest rate from the nearest depot.
    /// </summary>
    public static void ByPlainProblem(RuleSet rules, FleetBest best, Deadline deadline)
    {
        var ((lengths, rate), omissions) = (SharedLengths(rules), best.Omissions);
        int[] clients = [.. Enumerable.Range(1, rules.Clients).Where(omissions.IsRequired)];
        var skipsNone = Enumerable.Range(1, rules.Clients).All(client => omissions.IsRequired(client) || omissions.IsUnservable[client]);

        // Passing a stop by saves nothing only if the triangle inequality holds.
        if (lengths is null || rate == 0 || clients.Length == 0 || deadline.HasPassed
            || !(skipsNone || lengths is { Metric: not null, Rounding: Rounding.None })
            || PlainLengths(rules, lengths, clients) is not { } plain)
        {
            return;
        }

        var (amounts, capacity) = Loads(rules, clients).MaxBy(load => (double)load.Amounts.Sum() / load.Capacity);
        var stops = amounts.Select((amount, at) => new Stop($"{at + 1}", amount));
        var constant = FixedCosts(rules, omissions) + best.Unavoidable;
        var hooks = new BoundHooks
        {
            Improved = bound => best.Offer((bound.Value * rate * Shrink) + constant, bound.Method),
            YieldWhenStalled = best.Hooks.YieldWhenStalled,
        };
        var relaxed = new Problem(new(new("0"), [.. stops], capacity, plain));
        LowerBounds.Ascend(relaxed, new(relaxed, hooks), deadline);
    }

    /// <summary>How many vehicles the required stops need, by their loads.</summary>
    public static int FewestVehicles(RuleSet rules, Omissions omissions)
    {
        int[] clients = [.. Enumerable.Range(1, rules.Clients).Where(omissions.IsRequired)];
        return clients.Length == 0 || rules.Kinds.Length == 0 ? 0
            : Array.Exists(rules.Kinds, kind => kind.Reloads.Length > 0) ? 1
            : Loads(rules, clients).Max(load => BinPacking.FewestBins(load.Amounts, load.Capacity));
    }

    /// <summary>The scarcest load of the required stops, in the largest vehicle. The other stops take nothing.</summary>
    public static Burden BurdenOf(RuleSet rules, Omissions omissions) => Loads(rules, [.. Enumerable.Range(1, rules.Clients)])
        .Select(load => new Burden([0, .. load.Amounts.Select((amount, at) => omissions.IsRequired(at + 1) ? amount : 0)], load.Capacity))
        .MaxBy(burden => (double)burden.Demand.Sum() / burden.Capacity)!;

    /// <summary>What a stop gives that stays aboard to the end of the trip.</summary>
    public static long BackhaulOf(RuleSet rules, int client, int capacity) =>
        (rules.Errands[client].Cargo & Cargo.Backhaul) != 0 ? rules.Pickup[(client * rules.Capacities) + capacity] : 0;

    private static double FixedCosts(RuleSet rules, Omissions omissions) => rules.Kinds.OrderBy(kind => kind.FixedCost)
        .SelectMany(kind => Enumerable.Repeat(kind.FixedCost, kind.Count)).Take(FewestVehicles(rules, omissions)).Sum();

    // All that a trip delivers is aboard at its start, and all its backhauls at its end.
    private static IEnumerable<(long[] Amounts, long Capacity)> Loads(RuleSet rules, int[] clients)
    {
        for (var capacity = 0; capacity < rules.Capacities; capacity++)
        {
            var most = Math.Max(1, rules.Kinds.Max(kind => kind.Capacity[capacity]));
            yield return (Array.ConvertAll(
                clients, client => Math.Min(most, rules.Delivery[(client * rules.Capacities) + capacity])), most);
            yield return (Array.ConvertAll(clients, client => Math.Min(most, BackhaulOf(rules, client, capacity))), most);
        }
    }

    // The lengths that all kinds drive, if they share them, and the least that a unit of them costs.
    private static (Distances? Lengths, double Rate) SharedLengths(RuleSet rules) =>
        rules.Kinds is [var first, ..] && Array.TrueForAll(rules.Kinds, kind => kind.Lengths == first.Lengths)
            ? (first.Lengths, rules.Kinds.Min(kind => kind.DistanceCost + (kind.Times == kind.Lengths ? kind.DrivingCost / kind.Speed : 0)))
            : (null, 0);

    private static Distances? PlainLengths(RuleSet rules, Distances lengths, int[] clients)
    {
        var starts = rules.Kinds.SelectMany(kind => kind.Reloads.Append(kind.Start)).Distinct().ToArray();
        var ends = rules.Kinds.SelectMany(kind => kind.Reloads.Append(kind.End)).Distinct().ToArray();
        if (starts is [not Instance.Nowhere and var depot] && ends.SequenceEqual(starts))
        {
            return lengths.Select([depot, .. clients]);
        }

        var count = clients.Length + 1;
        var matrix = count > MostNodesInMatrix ? null : new double[count * count];
        for (var from = 1; from < count && matrix is not null; from++)
        {
            var client = clients[from - 1];
            matrix[from] = starts.Min(start => start == Instance.Nowhere ? 0 : lengths[start, client]);
            matrix[from * count] = ends.Min(end => end == Instance.Nowhere ? 0 : lengths[client, end]);
            for (var to = 1; to < count; to++)
            {
                matrix[(from * count) + to] = lengths[client, clients[to - 1]];
            }
        }

        return matrix is null ? null : new(matrix, count);
    }
}
