using System.Runtime.CompilerServices;

namespace Cvrp.Bounds.Closing;

/// <summary>
/// Improves a selection piece by piece: it frees some routes that the fractional selection links, and solves the small list of routes
/// that fit among the others. It proves nothing.
/// </summary>
internal sealed class Reselection(RouteList list)
{
    private const int FewestRoutes = 3;
    private const long WorkEach = 20_000_000;

    private double size = 12;
    private List<int>[]? byFirstRow;

    /// <summary>Tries one piece of the list's best selection. Pieces grow while they are solved in time, and shrink when not.</summary>
    public void Improve(int[] selection, Share[] shares, Deadline deadline)
    {
        var freed = Piece(selection, shares);
        var ranges = ((int Least, int Most)[])list.Ranges.Clone();
        var fixedCost = 0L;
        foreach (var route in selection.Except(freed))
        {
            fixedCost += list.Routes[route].Cost;
            Array.ForEach(list.Routes[route].Rows, row => ranges[row] = (Math.Max(0, ranges[row].Least - 1), ranges[row].Most - 1));
        }

        int[] rows = [.. Enumerable.Range(0, ranges.Length).Where(row => ranges[row].Most > 0)];
        var renumbered = new int[ranges.Length];
        Array.Fill(renumbered, -1);
        for (var at = 0; at < rows.Length; at++)
        {
            renumbered[rows[at]] = at;
        }

        var fitting = Fitting(rows, renumbered);
        var routes = Array.ConvertAll(
            fitting, route => list.Routes[route] with { Rows = Array.ConvertAll(list.Routes[route].Rows, row => renumbered[row]) });
        var goal = list.BestCost - fixedCost - 1 - (long)(1e-5 * list.UsualCost);
        var solver = new ListSolver(routes, Array.ConvertAll(rows, row => ranges[row]), () => goal)
        {
            IsPiece = true,
            Found = found => list.Offer([.. selection.Except(freed), .. found.Select(route => fitting[route])]),
        };
        solver.Solve(WorkEach, deadline);
        list.Work += solver.Work + (100L * (shares.Length + ranges.Length)) + (100L * routes.Length);
        size = Math.Clamp(size * (solver.IsDone ? 1.1 : 0.85), FewestRoutes, Math.Max(FewestRoutes, selection.Length));
    }

    // Grows from a route that the fractional selection does not want, to the routes that it would share rows with most.
    private HashSet<int> Piece(int[] selection, Share[] shares)
    {
        var (owners, pull) = (new int[list.Ranges.Length], new double[selection.Length]);
        var amounts = shares.ToDictionary(share => share.Route);
        foreach (var (at, route) in selection.Index())
        {
            Array.ForEach(list.Routes[route].Rows, row => owners[row] = at);
            pull[at] = 1e-3 * list.Random.NextDouble() * (1.05 - amounts.GetValueOrDefault(route).Amount);
        }

        var links = shares.Select(share => (Amount: share.Amount, Owners: list.Routes[share.Route].Rows
            .Where(row => list.IsOnce[row]).Select(row => owners[row]).Distinct().ToArray()))
            .SelectMany(link => link.Owners, (link, owner) => (Owner: owner, Link: link)).ToLookup(end => end.Owner, end => end.Link);
        HashSet<int> freed = [];
        while (freed.Count < Math.Min(size, selection.Length))
        {
            var next = Array.IndexOf(pull, pull.Max());
            freed.Add(selection[next]);
            pull[next] = double.NegativeInfinity;
            foreach (var (amount, others) in links[next])
            {
                Array.ForEach(others, other => pull[other] += (0.1 + amount) * list.Random.NextDouble());
            }
        }

        list.Work += 1000L * shares.Length;
        return freed;
    }

    [MethodImpl(Hot)]
    private int[] Fitting(int[] rows, int[] renumbered)
    {
        if (byFirstRow is null)
        {
            byFirstRow = Array.ConvertAll(list.Ranges, _ => new List<int>());
            for (var route = 0; route < list.Routes.Length; route++)
            {
                byFirstRow[list.FirstOnce(list.Routes[route].Rows)].Add(route);
            }
        }

        List<int> fitting = [];
        foreach (var first in rows)
        {
            list.Work += 20L * byFirstRow[first].Count;
            foreach (var route in byFirstRow[first])
            {
                var fits = true;
                foreach (var row in list.Routes[route].Rows)
                {
                    fits &= renumbered[row] >= 0;
                }

                if (fits)
                {
                    fitting.Add(route);
                }
            }
        }

        fitting.Sort();
        return [.. fitting];
    }
}
