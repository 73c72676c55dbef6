using Cvrp.Rules;
using Cvrp.Search;
using Cvrp.Stages;

namespace Cvrp.Bounds.Fleets;

/// <summary>Proofs that no plan serves all the required stops under the rules. Null proves nothing.</summary>
internal static class NoPlanProofs
{
    private const int MostNamed = 3;

    // Beyond this many stops times kinds, only the whole fleet is counted.
    private const int MostPairs = 2_000_000;
    private const int MostGroups = 30;

    /// <summary>The quick proofs. The problem's demands must not have been rounded up.</summary>
    public static string? Prove(Problem problem)
    {
        var (rules, proofs) = (problem.Rules!, new Unservable(problem.Rules!));
        int[] required = [.. Enumerable.Range(1, problem.Clients).Where(client => !rules.Errands[client].IsOptional)];
        return required.Select(client => proofs.Why(client) is { } why ? $"{Names(rules, [client])} cannot be served. {why}" : null)
            .Concat(Groups(rules, required).Select(group => TooFewVehicles(rules, group.Kinds, group.Clients)))
            .FirstOrDefault(why => why is not null) ?? NoWayAtAll(problem, rules);
    }

    /// <summary>The words for the proof by column generation.</summary>
    public static string ByFractions(Problem problem)
    {
        var search = new SearchStage(problem, 1);
        return "the vehicles cannot serve all the required stops, however these are divided among them."
            + WhatIsLeftOut(problem, search.Mended(search.Start(new([], 0), problem.Earlier)), "One try");
    }

    // Some kinds, and the required stops that no other kind may serve.
    private static IEnumerable<(Kind[] Kinds, int[] Clients)> Groups(RuleSet rules, int[] required)
    {
        if ((long)required.Length * rules.Kinds.Length <= MostPairs)
        {
            var needs =
                required.GroupBy(client => string.Concat(rules.Kinds.Select(kind => rules.Allows(kind, client) ? '1' : '0'))).ToList();
            foreach (var own in needs.Where(own => own.Key.Contains('0')).OrderByDescending(own => own.Count()).Take(MostGroups))
            {
                var within = needs.Where(other => other.Key.Zip(own.Key).All(pair => pair.First <= pair.Second));
                yield return (Array.FindAll(rules.Kinds, kind => own.Key[kind.Index] == '1'), [.. within.SelectMany(other => other)]);
            }
        }

        yield return (rules.Kinds, required);
    }

    private static string? TooFewVehicles(RuleSet rules, Kind[] kinds, int[] clients)
    {
        var vehicles = (int)Math.Min(kinds.Sum(kind => (long)kind.Count), rules.Instance.Fleet.Vehicles ?? int.MaxValue);
        if (vehicles >= clients.Length)
        {
            return null;
        }

        var (whom, which) = kinds.Length == rules.Kinds.Length ? ("the required stops", "")
            : (Names(rules, clients), " that may serve them, by skills and allowed vehicles");
        var thereAre = $"{(vehicles == 1 ? "there is 1" : $"there are {vehicles}")}{which}";
        if (Largest(kind => kind.MaxStops) is var calls && calls < clients.Length)
        {
            return $"{whom} are {clients.Length}, and the limit on stops lets the vehicles make {calls}: {thereAre}.";
        }

        for (var capacity = 0; capacity < rules.Capacities && Array.TrueForAll(kinds, kind => kind.Reloads.Length == 0); capacity++)
        {
            var (room, largest) = (Largest(kind => kind.Capacity[capacity]), Math.Max(1, kinds.Max(kind => kind.Capacity[capacity])));
            long[][] loads =
            [
                Array.ConvertAll(clients, client => Math.Min(largest, rules.Delivery[(client * rules.Capacities) + capacity])),
                Array.ConvertAll(clients, client => Math.Min(largest, QuickBounds.BackhaulOf(rules, client, capacity))),
            ];
            if (Array.Exists(loads, load => load.Sum() > room || BinPacking.FewestBins(load, largest) > vehicles))
            {
                var number = rules.Capacities > 1 ? $" {capacity + 1} of {rules.Capacities}" : "";
                return $"the goods of {whom} do not fit in the capacity{number} of the vehicles: {thereAre}.";
            }
        }

        return Clashes.Among(rules, kinds, clients, vehicles) is { } clash
            ? $"the time windows of {Names(rules, clash)} let no vehicle serve two of them, "
                + $"so {clash.Length} vehicles are needed, and {thereAre}."
            : null;

        Int128 Largest(Func<Kind, long> amountOf) =>
            kinds.OrderByDescending(amountOf).SelectMany(kind => Enumerable.Repeat(amountOf(kind), kind.Count)).Take(vehicles)
                .Aggregate(Int128.Zero, (sum, one) => sum + one);
    }

    private static string? NoWayAtAll(Problem problem, RuleSet rules) =>
        TinyOptimum.Of(rules) is { Score.Faults: > 0 and var missing } nearest
        ? $"every way to divide the stops among the vehicles leaves at least {missing} of the required stops out."
            + WhatIsLeftOut(problem, nearest.Routes, "The best")
        : null;

    private static string WhatIsLeftOut(Problem problem, Duty[] routes, string which)
    {
        var leftOut = new LeftOut(problem, routes);
        return Array.Find(leftOut.Clients, client => !problem.Rules!.Errands[client].IsOptional) is > 0 and var client
            ? $" {which} leaves out {Names(problem.Rules!, [client])}. {leftOut.Reason(client)}"
            : "";
    }

    private static string Names(RuleSet rules, int[] clients) =>
        $"stop{(clients.Length > 1 ? "s" : "")} "
        + string.Join(", ", clients.Order().Take(MostNamed).Select(client => UserText.Quote(rules.Instance[client].Id)))
        + (clients.Length > MostNamed ? $" and {clients.Length - MostNamed} more" : "");
}
