using Cvrp.Bounds;
using Cvrp.Rules;

namespace Cvrp.Stages;

/// <summary>Says why a plan does not serve a stop: by a proof that none could, or else by trying the places that this plan has.</summary>
internal sealed class LeftOut
{
    // In visits of the judge to a node. Beyond this, a stop is tried only in the routes of its neighbours.
    private const double WorkForAllRoutes = 5e6;

    private readonly Problem problem;
    private readonly RuleSet rules;
    private readonly RouteJudge judge;
    private readonly Unservable proofs;
    private readonly Duty[] routes;
    private readonly Kind[] free;
    private readonly Dictionary<int, int> routeOf = [];
    private readonly bool triesAll;

    public LeftOut(Problem problem, Duty[] routes)
    {
        (this.problem, rules, this.routes) = (problem, problem.Rules!, routes);
        (judge, proofs) = (new(rules), new(rules));
        var used = routes.CountBy(route => route.Kind).ToDictionary();
        free = routes.Length >= problem.Vehicles ? [] : Array.FindAll(rules.Kinds, kind => used.GetValueOrDefault(kind.Index) < kind.Count);
        foreach (var (index, route) in routes.Index())
        {
            Array.ForEach(route.Nodes, node => routeOf[node] = index);
        }

        Clients = [.. Enumerable.Range(1, problem.Clients).Where(client => !routeOf.ContainsKey(client))];
        triesAll = Clients.Length
            * routes.Sum(route => Math.Pow(route.Nodes.Length, rules.Instance.Destinations.Count > 0 ? 3 : 2)) <= WorkForAllRoutes;
    }

    public int[] Clients { get; }

    public string Reason(int client)
    {
        if (proofs.Why(client) is { } proof)
        {
            return proof;
        }

        var errand = rules.Errands[client];
        var (first, last) = errand.Cargo == Cargo.ShipmentEnd ? (errand.Partner, client) : (client, errand.Partner);
        var (cheapest, obstacles) = (double.PositiveInfinity, new SortedSet<Rule>());
        var near = problem.Neighbours[client].ToArray().Where(routeOf.ContainsKey).Select(other => routeOf[other]).Distinct().Take(3);
        foreach (var (kind, nodes) in (triesAll ? routes : near.Select(route => routes[route]))
            .Concat(free.Select(kind => new Duty(kind.Index, []))))
        {
            var before = nodes.Length == 0 ? -rules.Kinds[kind].FixedCost : judge.Judge(rules.Kinds[kind], nodes).Cost;
            var furthest = Rule.None;
            foreach (var verdict in Trials(rules.Kinds[kind], nodes, first, last))
            {
                (cheapest, furthest) = (verdict.Holds
                    ? Math.Min(cheapest, verdict.Cost - before)
                    : cheapest, verdict.Broken > furthest ? verdict.Broken : furthest);
            }

            obstacles.Add(furthest);
        }

        var (prize, where) = (errand.Prize + rules.Errands[errand.Partner].Prize, triesAll ? "" : " nearest to it");
        return double.IsPositiveInfinity(cheapest)
            ? $"It fits into none of the routes{where} as they are planned, and onto no free vehicle{Because(obstacles)}."
            : errand.Rank == 0 && errand.IsOptional && cheapest >= prize
            ? $"Serving it with the routes{where} as they are planned, or a free vehicle, would add at least {cheapest:G6}, and its prize "
                + $"is {prize:G6}."
            : rules.MoveCost > 0 || rules.Balance > 0
                ? "It has a place, but the search did not take it, weighing moved stops and even days as well."
            : "It has a place, but the search ended before it took that.";
    }

    private static string Because(SortedSet<Rule> obstacles) => obstacles.Where(rule => rule != Rule.None).Select(rule => rule switch
    {
        Rule.Access => "skills or allowed vehicles",
        Rule.Begun => "what vehicles have begun",
        Rule.Order => "the order of deliveries and pickups",
        Rule.Stops => "the limit on stops",
        Rule.Load => "capacity",
        Rule.Road => "closed roads",
        Rule.Distance => "the limit on length",
        Rule.Driving => "the limit on travel time",
        Rule.Window => "time windows, shifts or breaks",
        _ => "the longest working day",
    }).ToList() is [_, ..] words ? $", because of {string.Join("; ", words)}" : "";

    // Every place in the route, and a trip of its own before or after it.
    private IEnumerable<Verdict> Trials(Kind kind, int[] nodes, int first, int last)
    {
        int[] stops = last == 0 ? [first] : [first, last];
        for (var at = 0; at <= nodes.Length; at++)
        {
            for (var later = at; later <= (last == 0 ? at : nodes.Length); later++)
            {
                var verdict = judge.Judge(
                    kind, [.. nodes.AsSpan(0, at), first, .. nodes.AsSpan(at..later), .. stops.AsSpan(1), .. nodes.AsSpan(later)]);
                yield return verdict;
                if (verdict.Broken == Rule.Access)
                {
                    yield break;
                }
            }

            foreach (var depot in nodes.Length > 0 && (at == 0 || at == nodes.Length || rules.IsDepot(nodes[at - 1])) ? kind.Reloads : [])
            {
                yield return judge.Judge(kind, at == nodes.Length
                    ? [.. nodes, depot, .. stops]
                    : [.. nodes.AsSpan(0, at), .. stops, depot, .. nodes.AsSpan(at)]);
            }
        }
    }
}
