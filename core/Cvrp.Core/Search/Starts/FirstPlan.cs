using Cvrp.Rules;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>
/// A start for the search under rules. It keeps what it can of some given routes, and inserts the other stops one by one.
/// </summary>
internal sealed class FirstPlan : IVectorWork<Solution>
{
    // Larger problems are built in pieces, or each insertion would scan all routes.
    private const int LargestPiece = 4000;

    private readonly SearchSpace space;
    private readonly RuleSet rules;
    private readonly RouteJudge judge;
    private readonly List<Duty> kept = [];
    private readonly bool[] isServed;
    private Spare spare;

    private FirstPlan(SearchSpace space)
    {
        (this.space, rules, spare) = (space, space.Fleet!.Rules, Spare.Of(space.Problem, []));
        (judge, isServed) = (new(rules), new bool[rules.Errands.Length]);
    }

    /// <summary>From routes of nodes, each with its kind if that is known. Required stops may be left out.</summary>
    public static Solution Of(SearchSpace space, IEnumerable<(int? Kind, int[] Nodes)> routes)
    {
        var plan = new FirstPlan(space);
        var given = routes.ToList();
        var underway = plan.rules.Kinds.Where(kind => kind.Done.Length > 0 && !given.Exists(route => route.Kind == kind.Index));
        foreach (var (kind, nodes) in given.Concat(underway.Select(kind => ((int?)kind.Index, kind.Done)))
            .OrderByDescending(route => route.Item1 is { } kind ? 1 + plan.rules.Kinds[kind].Done.Length : 0))
        {
            plan.Keep(kind, nodes);
        }

        return Width.Run(plan);
    }

    /// <summary>From an earlier plan's ids and vehicles.</summary>
    public static Solution Of(SearchSpace space, IReadOnlyList<IReadOnlyList<string>> earlier)
    {
        var (instance, names) = (space.Problem.Instance, new VehicleNames(space.Problem.Instance));
        var kinds = space.Fleet!.Rules.Kinds.SelectMany(kind => kind.Members, (kind, member) => (member.Id, (int?)kind.Index))
            .ToDictionary();
        return Of(space, earlier.Zip(instance.NodesOf(earlier), (ids, nodes) =>
            (ids is StopList { Vehicle: { } name } && names.KindOf(name) is { } kind ? kinds.GetValueOrDefault(kind.Id) : null, nodes)));
    }

    public Solution Run<TLanes>()
        where TLanes : struct, ILanes<TLanes>
    {
        var (whole, random) = (Part.Whole(space.Problem, [.. kept]), new FastRandom(1));
        var pieces = whole.Divide(space, rules.Kinds.Length == 0 ? 0 : (whole.Absent.Length / LargestPiece) + 1, random);
        return space.Problem.Evaluate(rules.Kinds.Length == 0 ? [] : [.. pieces.SelectMany(piece => Fill<TLanes>(piece, random).Routes)]);
    }

    private void Keep(int? wanted, int[] nodes)
    {
        nodes = [.. nodes.Where((node, at) => node >= 0 && (rules.IsDepot(node) || (!isServed[node] && Array.IndexOf(nodes, node) == at)))];
        var free = rules.Kinds.Where(kind => spare.InAll > 0 && spare.ByKind[kind.Index] > 0
            && (kind.Index == wanted || kind.Done.Length == 0)).ToList();
        var kind = free.Find(kind => kind.Index == wanted)
            ?? free.OrderBy(kind => judge.Judge(kind, nodes) is { Holds: true } verdict
                ? verdict.Cost + kind.FixedCost
                : double.PositiveInfinity)
                .ThenByDescending(kind => kind.Capacity[0]).FirstOrDefault();
        if (kind is not null && Within(kind, nodes) is var route && (kind.Done.Length > 0 || !Array.TrueForAll(route, rules.IsDepot)))
        {
            kept.Add(new(kind.Index, route));
            Array.ForEach(route, node => isServed[node] = true);
            spare = spare.After([], [kept[^1]]);
        }
    }

    // The route with its reloads, and with each stop or shipment that still keeps the rules.
    private int[] Within(Kind kind, int[] nodes)
    {
        if (judge.Judge(kind, nodes).Holds)
        {
            return nodes;
        }

        var done = kind.Done.ToHashSet();
        int[] rest = [.. nodes.AsSpan().StartsWith(kind.Done) ? nodes[kind.Done.Length..] : nodes.Where(node => !done.Contains(node))];
        var isKept = Array.ConvertAll(rest, node => done.Contains(rules.Errands[node].Partner) && rules.Errands[node].Partner > 0);
        for (var at = 0; at < rest.Length; at++)
        {
            var other = rules.Errands[rest[at]].Partner is > 0 and var partner ? Array.IndexOf(rest, partner) : at;
            if (!isKept[at] && other >= at)
            {
                isKept[at] = isKept[other] = true;
                isKept[at] = isKept[other] = judge.Judge(kind, Kept(), isDraft: true).Holds;
            }
        }

        var route = Kept().ToList();
        for (var at = route.Count - 1; at >= kind.Done.Length; at--)
        {
            if (rules.IsDepot(route[at]) && (at == 0 || at == route.Count - 1 || rules.IsDepot(route[at - 1])))
            {
                route.RemoveAt(at);
            }
        }

        return judge.Judge(kind, [.. route]).Holds || kind.Done.Length > 0 ? [.. route] : [];

        int[] Kept() => [.. kind.Done, .. rest.Where((_, at) => isKept[at])];
    }

    // Working routes have room for only so many more routes and stops, so they are made anew as they fill up.
    private Part Fill<TLanes>(Part part, FastRandom random)
        where TLanes : struct, ILanes<TLanes>
    {
        var absent = part.Absent.ToHashSet();
        Queue<int> waiting = new(
            part.Absent.Where(client => rules.Errands[client].Cargo != Cargo.ShipmentEnd || !absent.Contains(rules.Errands[client].Partner))
            .OrderBy(client => rules.Errands[client].IsOptional).ThenByDescending(client => rules.Errands[client].Rank)
            .ThenByDescending(client => rules.Errands[client].Cargo == Cargo.Delivery).ThenByDescending(client => space.RoundTrip[client]));
        while (waiting.Count > 0)
        {
            using var routes = new WorkingRoutes<TLanes>(space, space.Legs, part);
            using var candidates = new Candidates<TLanes>(space, routes, part.Clients, random);
            var recreate = new FleetRecreate<TLanes>(space, new(space, routes, part, null), candidates, random);
            var (most, isFull) = (routes.Used + part.Spare.InAll, false);
            routes.Charge(space.Prohibitive, 0);
            Array.Clear(candidates.Blinks);
            while (!isFull && waiting.TryDequeue(out var client))
            {
                isFull = recreate.TryServe(client)
                    && ((routes.Used == routes.Count && routes.Used < most) || routes[routes.RouteOf[client]].Count > routes.Longest - 3);
            }

            part = part.With(routes.ToDuties());
        }

        return part;
    }
}
