using Cvrp.Rules;

namespace Cvrp.Search;

/// <summary>Some routes of a plan that lie near each other.</summary>
/// <param name="Routes">None is empty.</param>
/// <param name="Absent">The stops nearby that the plan leaves out.</param>
/// <param name="Spare">The further vehicles that the part may use.</param>
/// <param name="Clients">Those of the routes, and the absent ones.</param>
/// <param name="OtherDays">Where days are balanced, those of the plan's other routes.</param>
internal sealed record Part(Duty[] Routes, int[] Absent, Spare Spare, int[] Clients, DayRange? OtherDays = null)
{
    public static Part Whole(Problem problem, Duty[] plan) =>
        new Part([], [], Spare.Of(problem, []), [.. Enumerable.Range(1, problem.Clients)]).With(plan);

    /// <summary>The same clients on other routes.</summary>
    public Part With(Duty[] routes)
    {
        HashSet<int> served = [];
        Array.ForEach(routes, route => served.UnionWith(route.Nodes));
        return this with
        {
            Routes = routes,
            Absent = Array.FindAll(Clients, client => !served.Contains(client)),
            Spare = Spare.After(Routes, routes)
        };
    }

    /// <summary>Divides it into at most so many parts of about equal size, along random lines.</summary>
    public Part[] Divide(SearchSpace space, int count, FastRandom random)
    {
        if (count <= 1)
        {
            return [this];
        }

        List<Duty[]> groups = [];
        Bisect(space, Pieces(space.Problem), count, random, groups);
        var lucky = random.Below(groups.Count);
        return [.. groups.Select((pieces, index) => Of(space.Problem, pieces, Spare.Share(index, groups.Count, lucky)))];
    }

    /// <summary>The routes that pass nearest to a client, with about so many clients.</summary>
    public Part Around(SearchSpace space, int centre, double size)
    {
        var (pieces, legs) = (Pieces(space.Problem), space.Legs);
        Array.Sort(Array.ConvertAll(
            pieces, piece => piece.Nodes.Min(node => space.Problem.IsClient(node) ? legs[centre, node] : float.MaxValue)), pieces);
        var (taken, routes, clients) = (0, 0, 0.0);
        for (; taken < pieces.Length && (clients < size || routes < Math.Min(Tuning.RegionRoutes, Routes.Length)); taken++)
        {
            (routes, clients) = pieces[taken].Kind < 0 ? (routes, clients + 0.5) : (routes + 1, clients + pieces[taken].Nodes.Length);
        }

        return Of(space.Problem, pieces[..taken], Spare);
    }

    // Sorts the pieces by how much nearer they are to one random client than to another, which needs no coordinates.
    private static void Bisect(SearchSpace space, Duty[] pieces, int count, FastRandom random, List<Duty[]> groups)
    {
        if (count <= 1 || pieces.Length <= 1)
        {
            groups.Add(pieces);
            return;
        }

        var (one, other) = Poles(space, pieces, random);
        Array.Sort(Array.ConvertAll(pieces, piece => Lean(space.Legs, piece.Nodes, one, other)), pieces);
        var (wanted, taken, cut) = (pieces.Sum(piece => (long)piece.Nodes.Length) * (count / 2) / count, (long)pieces[0].Nodes.Length, 1);
        for (; cut < pieces.Length - 1 && taken + (pieces[cut].Nodes.Length / 2) < wanted; cut++)
        {
            taken += pieces[cut].Nodes.Length;
        }

        Bisect(space, pieces[..cut], count / 2, random, groups);
        Bisect(space, pieces[cut..], count - (count / 2), random, groups);
    }

    private static (int One, int Other) Poles(SearchSpace space, Duty[] pieces, FastRandom random)
    {
        var one = AnyNode();
        return (one, new[] { AnyNode(), AnyNode() }.MaxBy(other => space.Legs[one, other]));

        int AnyNode() => pieces[random.Below(pieces.Length)].Nodes is var nodes ? nodes[random.Below(nodes.Length)] : 0;
    }

    private static double Lean(Legs legs, int[] route, int one, int other)
    {
        const int Samples = 8;
        var lean = 0.0;
        for (var sample = 0; sample < Samples; sample++)
        {
            var node = route[((2 * sample) + 1) * route.Length / (2 * Samples)];
            var (near, far) = ((double)legs[one, node], (double)legs[other, node]);
            lean += (near * near) - (far * far);
        }

        return lean;
    }

    // The routes, and each absent stop or shipment as if it were a route of the kind -1.
    private Duty[] Pieces(Problem problem) =>
    [
        .. Routes,
        .. Absent.Select(client => (Client: client, problem.Rules!.Errands[client].Partner))
            .Where(stop => stop.Partner < stop.Client)
            .Select(stop => new Duty(-1, stop.Partner > 0 ? [stop.Client, stop.Partner] : [stop.Client])),
    ];

    private Part Of(Problem problem, Duty[] pieces, Spare spare)
    {
        var (routes, days) = (Array.FindAll(pieces, piece => piece.Kind >= 0), OtherDays);
        if (problem.Rules is { Balance: > 0 } rules && new RouteJudge(rules) is var judge)
        {
            days = Routes.Except(routes).Aggregate(days, (range, route) =>
                DayRange.With(range, judge.Judge(rules.Kinds[route.Kind], route.Nodes, ignoresLoad: true).Duration));
        }

        int[] absent = [.. pieces.Where(piece => piece.Kind < 0).SelectMany(piece => piece.Nodes)];
        return new(routes, absent, spare, [.. pieces.SelectMany(piece => piece.Nodes).Where(problem.IsClient)], days);
    }
}
