using Cvrp.Vectors;

namespace Cvrp.Bounds.Routes;

/// <summary>Column generation over ng-routes, tightened by cuts and by memories that grow where routes cycle.</summary>
internal sealed class RouteBound<TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    // Capacity cuts need a matrix. Beyond the first size, straight legs do without both.
    public const int MostLocatedNodesInMatrix = 2000;
    private const int MostNodesInMatrix = 4000;
    private const double SecondsPerPath = 1e-6;

    // Remembering several neighbours doubles the paths or more. Where they are many already, a path starts with one.
    private const int FirstNeighbours = 4;
    private const int MostPathsToDouble = 2_000_000;

    // About the nanoseconds of a round.
    private const long WorkPerPath = 400;
    private const long WorkPerNode = 30_000;

    private const double LeastStep = 0.05;
    private const double LargestStep = 3;
    private const int RoundsOfGain = 10;
    private const int MasterWorkPerPath = 40;
    private const int RoundsBetweenCuts = 3;
    private const double MostShortageForCuts = 0.1;
    private const double LeastAmountOfCycle = 0.05;

    // Triples slow the pricing down, so they wait until the bound moves by less than this share of itself.
    private const double Settled = 0.002;

    private readonly Network network;
    private readonly BestBound best;
    private readonly Deadline deadline;
    private readonly Ascent ascent;
    private readonly Memories memories;
    private readonly Pricing<TLanes> pricing;
    private readonly Master master;
    private readonly Closer<TLanes>? closer;
    private readonly ClosingTurns turns;
    private readonly Random random = new(1);

    private RouteBound(Network network, LoadLevels loads, BestBound best, Deadline deadline, double[]? firstDuals)
    {
        (this.network, this.best, this.deadline) = (network, best, deadline);
        ascent = new(network, best, BoundMethods.Routes, deadline);
        var neighbours = PlainPaths(network, loads) > MostPathsToDouble ? 1 : FirstNeighbours;
        memories = new(network, neighbours, deadline);
        pricing = new(network, loads, memories, Directions());
        var (duals, scales) = FirstDuals.Estimate(network, loads, neighbours, deadline);
        master = new(network, new(network.Count, network.Vehicles(best.Bound), [], []), firstDuals ?? duals, scales);
        closer = network.Count <= Closer<TLanes>.MostNodes ? new(network, loads, memories, best, deadline) : null;
        turns = new(network.ClientsPerRoute, best.Hooks.Resume?.Work ?? 0, deadline);
        best.Hooks.Resume?.Restore(network, master, memories, deadline);
    }

    private bool HasMatrix => network.Count <= MostLocatedNodesInMatrix || !StraightLegs.Suit(network);

    /// <summary>Whether one round is likely to fit in the memory and the time that are left.</summary>
    public static bool IsAffordable(Network network, LoadLevels loads, Deadline deadline)
    {
        var plain = PlainPaths(network, loads);
        var paths = plain > MostPathsToDouble ? plain : 2 * plain;
        return (network.Count <= MostNodesInMatrix || StraightLegs.Suit(network)) && paths < Label.MostPaths
            && paths * SecondsPerPath < deadline.SecondsLeft;
    }

    /// <summary>About how many rounds fit in the time. None, if a path could remember only one neighbour.</summary>
    public static double RoundsWithin(Network network, LoadLevels loads, Deadline deadline) =>
        PlainPaths(network, loads) is <= MostPathsToDouble and var plain ? deadline.SecondsLeft / (2 * plain * SecondsPerPath) : 0;

    public static void Run(Network network, LoadLevels loads, BestBound best, Deadline deadline, double[]? firstDuals = null)
    {
        if (!deadline.HasPassed && !best.IsFinal)
        {
            new RouteBound<TLanes>(network, loads, best, deadline, firstDuals).Run();
        }
    }

    private static long PlainPaths(Network network, LoadLevels loads) => (long)network.Count * loads.PathsPerClient(network);

    private PricingLegs[] Directions() =>
        !HasMatrix ? [new SpatialLegs<TLanes>(network, new(network))]
        : network.Problem.IsSymmetric ? [new MatrixLegs<TLanes>(network, reversed: false, deadline)]
        : [new MatrixLegs<TLanes>(network, reversed: false, deadline), new MatrixLegs<TLanes>(network, reversed: true, deadline)];

    private void Run()
    {
        if (RunsOutOfTime() && !best.IsFinal && ascent.Rounds > 1)
        {
            best.Hooks.Paused?.Invoke(RouteProgress.Of(master, memories, turns.Ascended));
        }
    }

    private bool RunsOutOfTime()
    {
        var (step, tightened, start) = (LeastStep, 0, Deadline.Now);
        while (!deadline.HasPassed && !best.IsFinal && pricing.Price(master.Rows, master.Duals, deadline) is { } priced)
        {
            ascent.Record(priced.Bound);
            if (!GoesOnAfterClosing())
            {
                return deadline.HasPassed;
            }

            // A round that the clock cuts short proves nothing, and would only keep the core from the search.
            if (deadline.SecondsLeft < (Deadline.Now - start) / ascent.Rounds)
            {
                return true;
            }

            foreach (var route in priced.Routes.TakeWhile(_ => !deadline.HasPassed))
            {
                master.Add(route);
            }

            var (gain, loss) = (ascent.Gain(RoundsOfGain), priced.DualValue - priced.Bound);
            if (ascent.Rounds >= tightened + RoundsBetweenCuts && master.Shortage < MostShortageForCuts && !deadline.HasPassed)
            {
                tightened = ascent.Rounds;
                Tighten(withTriples: gain + loss < Settled * priced.Bound);
            }

            // Long steps climb faster, but stray to duals that underprice unknown routes. The loss is kept near the gain.
            step = Math.Clamp(step * (loss > gain ? 0.9 : 1.2), LeastStep, LargestStep);
            master.Step(step, (long)pricing.Paths * MasterWorkPerPath, deadline);
        }

        return deadline.HasPassed;
    }

    // Once column generation has converged, each further round only leads to a longer list.
    private bool GoesOnAfterClosing()
    {
        if (closer is not { IsSpent: false } || turns.AreOver)
        {
            return ascent.GoesOn;
        }

        var isDue = turns.IsDue(ascent, (pricing.Paths * WorkPerPath) + (network.Count * WorkPerNode));
        var hasStalled = ascent.HasStalled && !turns.IsHopeful;
        if (isDue && !hasStalled && !best.IsFinal)
        {
            var covered = closer.Attempt(master.Rows, pricing.Complete(deadline), turns.Work);
            turns.End(ascent, closer.Limit, covered);
        }

        return !hasStalled;
    }

    private void Tighten(bool withTriples)
    {
        var tight = master.TightCuts.ToList();
        var (capacities, triples) = (tight.OfType<CapacityCut>().ToList(), tight.OfType<TripleCut>().ToList());
        if (HasMatrix)
        {
            CapacitySearch<TLanes> search = new(network.Burden, master.InUse, random);
            capacities.AddRange(search.Find(most: 30 + (network.Count / 50), master.Rows.Capacities, deadline));
        }

        if (withTriples)
        {
            triples = new TripleSearch(network.Count, master.InUse).Extend(triples, most: 20 + (network.Count / 10), deadline);
        }

        var heavy = master.InUse.Where(column => column.Amount > LeastAmountOfCycle).OrderByDescending(column => column.Amount);
        foreach (var column in heavy.TakeWhile(_ => !deadline.HasPassed))
        {
            memories.ForbidCycle(column.Route);
        }

        if (!deadline.HasPassed)
        {
            var rows = new Rows(network.Count, network.Vehicles(best.Bound), [.. capacities], [.. triples]);
            memories.Track(rows.Triples);
            master.Restate(rows, memories.Allows, deadline);
        }
    }
}
