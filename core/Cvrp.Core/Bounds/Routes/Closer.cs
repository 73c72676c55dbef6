using Cvrp.Bounds.Closing;
using Cvrp.Vectors;

namespace Cvrp.Bounds.Routes;

/// <summary>
/// Closes the gap that column generation leaves. A plan that costs less than the dual bound plus some limit has only routes whose
/// reduced cost is below that limit. So it lists those, for as high a limit as the work allows, and solves the list exactly.
/// </summary>
internal sealed class Closer<TLanes>(Network network, LoadLevels loads, Memories memories, BestBound best, Deadline deadline)
    where TLanes : struct, ILanes<TLanes>
{
    public const int MostNodes = 1100;

    // The sizes that a list aims at. With what overshoots them, they take about half a gigabyte.
    private const int MostPaths = 6_000_000;
    private const int MostRoutes = 800_000;
    private const int WorkPerListedPath = 3000;
    private const double ListingShare = 0.5;

    // The first limit is this share of what a client costs. A list's length then goes about with this power of its limit.
    private const double FirstLimit = 0.01;
    private const double Steepness = 4;
    private const double MostGrowth = 10;
    private const double FullEnough = 0.5;
    private const int MostFailures = 3;

    // The solver gets twice the work for as long as that closes this share of what it has left to prove.
    private const double Worthwhile = 0.2;

    /// <summary>Of the last list, in ticks.</summary>
    public long Limit { get; private set; }

    /// <summary>Whether more work would give no longer list, and the last one is solved.</summary>
    public bool IsSpent { get; private set; }

    /// <summary>Lists and solves with about so much work, or more while that pays. Returns the list's share of the gap.</summary>
    public double Attempt(Rows rows, Completions? completions, long work)
    {
        if (completions is null)
        {
            IsSpent = true;
            return 0;
        }

        var listing = new Listing<TLanes>(network, loads, memories, rows, completions);
        var mostPaths = (int)Math.Min((work / WorkPerListedPath) + (20 * network.Count), MostPaths);
        var (routes, limit, isLongest) = Longest(listing, completions.Bound, mostPaths);
        if (routes is null || deadline.HasPassed)
        {
            IsSpent = isLongest;
            return 0;
        }

        // The best plan's routes join the list, so that the solver can improve on it.
        var known = Array.ConvertAll(best.Plan?.Routes ?? [], Listed);
        routes = [.. routes, .. known];
        var solver = new ListSolver(routes, [rows.Vehicles, .. Enumerable.Repeat((1, 1), network.Count - 1)], Goal)
        {
            Enough = (completions.Bound + limit) * Network.FineTicksPerTick,
            Start = [.. Enumerable.Range(routes.Length - known.Length, known.Length)],
            Cuts =
            [
                .. rows.Capacities.Select(cut => ListCut.Touching(cut.Clients, cut.Vehicles)),
                .. rows.Triples.Select(cut => ListCut.Majority(cut.Clients)),
            ],
            Found = selection => best.Offer(network.Problem.Evaluate(
                selection.Select(route => Array.ConvertAll(routes[route].Rows[1..], network.Original)))),
            Proved = bound => best.Offer(bound / network.FineTicksPerUnit, BoundMethods.List),
        };
        var (before, after) = (completions.Bound * Network.FineTicksPerTick, solver.Solve(work, deadline));
        while (!solver.IsDone && !deadline.HasPassed && after - before > Worthwhile * (Math.Min(Goal(), solver.Enough) - before))
        {
            (before, after) = (after, solver.Solve(solver.Work, deadline));
        }

        IsSpent = solver.IsDone && (isLongest || solver.Enough > after);
        return limit / Math.Max(1, ((double)Goal() / Network.FineTicksPerTick) - completions.Bound);
    }

    private ListedRoute Listed(int[] route)
    {
        int[] nodes = [0, .. route.Select(network.NodeOf)];
        return new(nodes.Select((node, at) => Math.Max(0, network.FineLeg(node, nodes[(at + 1) % nodes.Length]))).Sum(), nodes);
    }

    private long Goal() => (long)Math.Min(Math.Ceiling(best.Goal * network.FineTicksPerUnit), 1L << 62);

    // Lists grow about exponentially with the limit, so each guess at the next limit extends the last two in that way.
    private (ListedRoute[]? Routes, long Limit, bool IsLongest) Longest(Listing<TLanes> listing, long bound, int mostPaths)
    {
        var needed = Math.Clamp((Goal() / Network.FineTicksPerTick) + 1 - bound, 1, Network.MostTicks);
        var (routes, limit, filled, end) = (default(ListedRoute[]), 0L, 0.0, deadline.Share(ListingShare));
        var next = Math.Max(0.85 * Limit, 1 + (FirstLimit * Math.Abs(bound) / network.Count));
        for (var failures = 0; limit < needed && failures < MostFailures && filled < FullEnough && !end.HasPassed;)
        {
            // A guess may overshoot, and its list is still worth having.
            var tried = Math.Min((long)next + 1, needed);
            if (listing.Below(tried, 2 * mostPaths, end) is not { } longer)
            {
                (next, failures) = (limit + ((tried - limit) / 3.0), failures + (routes is null ? 1 : 2));
                continue;
            }

            var grown = Math.Max((double)listing.Paths / mostPaths, (double)longer.Length / MostRoutes);
            var rate = filled > 0 && grown > filled ? Math.Log(grown / filled) / (tried - limit) : Steepness / tried;
            next = tried + Math.Min(Math.Log(Math.Min(1 / grown, MostGrowth)) / rate, tried);
            (routes, limit, filled) = (longer, tried, grown);
        }

        Limit = routes is null ? (long)next : limit;
        return (routes, limit, mostPaths == MostPaths || limit == Network.MostTicks || routes?.Length > FullEnough * MostRoutes);
    }
}
