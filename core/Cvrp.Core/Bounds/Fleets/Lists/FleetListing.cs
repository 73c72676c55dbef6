using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Cvrp.Rules;
using Cvrp.Vectors;

namespace Cvrp.Bounds.Fleets;

/// <summary>A route that keeps every rule, with its true cost and its reduced cost in ticks.</summary>
internal sealed record Listed(int Family, int[] Clients, double Cost, int ReducedCost);

/// <summary>
/// Lists one kind's routes whose reduced cost is below a ceiling, the cheapest for each set of clients. The relaxation only says
/// which paths cannot be completed. Whether a route holds, and what it costs, is the judge's word.
/// </summary>
internal sealed class FleetListing<TLanes>(RuleSet rules, Kind kind, Quest quest, Shelves<TLanes> completions,
    Neighbourhoods neighbourhoods)
    where TLanes : struct, ILanes<TLanes>
{
    public const int MostClients = 255;

    private readonly RouteJudge judge = new(rules);
    private readonly TimeRule time = new(rules);
    private readonly double longestDay = ClockSlack.LongestDay(rules, kind);
    private readonly Course course = quest.Course;
    private readonly List<(int Parent, int Node)> tree = [(0, 0)];
    private readonly Dictionary<Vector256<ulong>, (int Id, double Cost, int ReducedCost)> routes = [];
    private readonly int[] nodes = new int[rules.Clients];

    // Then what can follow a path depends on its clients, its last one and its progress alone.
    private readonly bool isSimple = kind is { TimeCost: 0, MaxDuration: double.PositiveInfinity, Breaks: [], Done: [] }
        && Array.TrueForAll(rules.Errands, errand => errand is { Release: 0, Cargo: <= Cargo.Delivery });

    private readonly bool hasClock = double.IsFinite(kind.LatestEnd)
        || Array.Exists(rules.Errands, errand => double.IsFinite(errand.Windows[^1].Closes));
    private readonly Dictionary<(Vector256<ulong>, int), int> lastRival = [];
    private List<Partial> next = [];
    private bool isInDoubt;

    public int PathCount => tree.Count;

    /// <summary>Null if there are more paths than the limit, or time runs out, or a route is within rounding of the longest day.</summary>
    public List<Listed>? Run(int family, int tripPrice, int mostPaths, Deadline deadline)
    {
        List<Partial> paths = [new() { Progress = new(0, 0, 0, Math.Max(0, kind.Leaving.Opens)) }];
        while (paths.Count > 0)
        {
            foreach (var (index, path) in paths.Index())
            {
                if (tree.Count > mostPaths || isInDoubt || (index % 256 == 0 && deadline.HasPassed))
                {
                    return null;
                }

                if (!path.IsBeaten)
                {
                    Extend(path);
                    Finish(path);
                }
            }

            (paths, next) = (next, []);
            lastRival.Clear();
        }

        return isInDoubt ? null
            : [.. routes.Values
                .Select(route => new Listed(family, [.. NodesOf(route.Id)], route.Cost + kind.FixedCost, route.ReducedCost - tripPrice))];
    }

    private static bool Has(in Vector256<ulong> set, int node) => (set[node / 64] >> node & 1) != 0;

    private ReadOnlySpan<int> NodesOf(int id)
    {
        var start = nodes.Length;
        for (; id > 0; id = tree[id].Parent)
        {
            nodes[--start] = tree[id].Node;
        }

        return nodes.AsSpan(start);
    }

    [MethodImpl(Hot)]
    private void Extend(in Partial path)
    {
        var (from, costs, tolls) = (path.Step, course.Cost.Legs[path.Step.Node], quest.Tolls);
        for (var node = 1; node <= rules.Clients; node++)
        {
            if (costs[node] == Ticks.Closed || !course.Allows[node] || Has(path.Set, node))
            {
                continue;
            }

            var (cost, start) = (from.Cost + costs[node], course.StartAt(node, from.Time + course.Time.Legs[from.Node][node]));
            if (start > course.Closes[node] || (rules.Errands[node] is { Cargo: Cargo.ShipmentEnd } end && !Has(path.Set, end.Partner)))
            {
                continue;
            }

            var (first, second) = (from.First + course.First.Legs[from.Node][node], from.Second + course.Second.Legs[from.Node][node]);
            var (memory, open) = (neighbourhoods.Among(node, path.Set), tolls.Along(path.Open, from.Node, node));
            var room = new Trail(
                0, node, quest.Ceiling - cost, course.Time.Limit - start, course.First.Limit - first, course.Second.Limit - second, memory);
            if (completions.Cheapest(room, open, tolls, takesAny: true).Id >= 0)
            {
                cost = Math.Min(cost - quest.Gains[node] + tolls.At(open, node), Ticks.Most);
                isInDoubt |= cost < -Ticks.Most;
                Keep(path.Id, new()
                {
                    Id = tree.Count,
                    Step = new(
                        0, node, cost, start + course.Time.Visit[node], first + course.First.Visit[node],
                        second + course.Second.Visit[node], 0),
                    Set = path.Set | Vector256<ulong>.Zero.WithElement(node / 64, 1UL << node),
                    Open = tolls.After(open, node),
                    Progress = isSimple ? After(path.Progress, from.Node == 0 ? kind.Start : from.Node, node) : default,
                });
            }
        }
    }

    // In the judge's own arithmetic, and only what a rule or the cost asks for.
    private Progress After(Progress before, int from, int node)
    {
        var (errand, travel, ready) = (rules.Errands[node], kind.Travel(from, node), double.PositiveInfinity);
        var setup = errand.Setup > 0 && from != Instance.Nowhere && rules.Instance.IsSamePlace(from, node) ? 0 : errand.Setup;
        foreach (var window in errand.Windows)
        {
            if (new TimeSegment(before.Ready + travel, 0, 0, 0) is var arrived && arrived.CanStartIn(window))
            {
                ready = Math.Min(ready, arrived.After(window, setup + (errand.Service + kind.ExtraService)).Ready);
            }
        }

        return new(
            before.Distance + kind.Length(from, node),
            kind.DrivingCost > 0 || double.IsFinite(kind.MaxDriving) ? before.Driving + travel : 0,
            kind.IsTimeDistance && double.IsFinite(kind.MaxLength) ? before.Service + errand.Service : 0,
            hasClock ? ready : 0);
    }

    [MethodImpl(Hot)]
    private void Keep(int parent, Partial path)
    {
        if (isSimple)
        {
            var rivals = CollectionsMarshal.AsSpan(next);
            path.Rival = lastRival.GetValueOrDefault((path.Set, path.Step.Node), -1);
            for (var at = path.Rival; at >= 0; at = rivals[at].Rival)
            {
                if (rivals[at].Progress.IsNoWorseThan(path.Progress))
                {
                    return;
                }

                rivals[at].IsBeaten |= path.Progress.IsNoWorseThan(rivals[at].Progress);
            }

            lastRival[(path.Set, path.Step.Node)] = next.Count;
        }

        tree.Add((parent, path.Step.Node));
        next.Add(path);
    }

    private void Finish(in Partial path)
    {
        var reducedCost = path.Step.Cost + course.Cost.Home[path.Step.Node];
        if (path.Id == 0 || reducedCost >= quest.Ceiling)
        {
            return;
        }

        var route = NodesOf(path.Id);
        var verdict = judge.Judge(kind, route);
        isInDoubt |= verdict.Broken == Rule.Duration && IsWithinRounding(route);
        if (verdict.Holds && !(routes.TryGetValue(path.Set, out var known) && known.Cost <= verdict.Cost))
        {
            routes[path.Set] = (path.Id, verdict.Cost, reducedCost);
        }
    }

    // The checker allows a working day a little more than the judge does.
    private bool IsWithinRounding(ReadOnlySpan<int> route)
    {
        Span<double> travel = stackalloc double[route.Length + 1];
        for (var at = 0; at <= route.Length; at++)
        {
            travel[at] = kind.Travel(at == 0 ? kind.Start : route[at - 1], at == route.Length ? kind.End : route[at]);
        }

        time.Broken(kind, route, travel, out var duration);
        return duration <= longestDay;
    }

    private readonly record struct Progress(double Distance, double Driving, double Service, double Ready)
    {
        public bool IsNoWorseThan(Progress other) =>
            Distance <= other.Distance && Driving <= other.Driving && Service <= other.Service && Ready <= other.Ready;
    }

    // The rival is the previous path with the same clients and the same last one.
    private record struct Partial(
        int Id, Trail Step, Vector256<ulong> Set, Vector256<ulong> Open, Progress Progress, int Rival, bool IsBeaten);
}
