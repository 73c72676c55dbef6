using System.Runtime.CompilerServices;
using Cvrp.Vectors;

namespace Cvrp.Bounds;

/// <summary>
/// Held and Karp's bound for several routes, joined with the radial bound. Without the depot a plan of k routes is a forest
/// of k paths, and 2k legs tie it to the depot. A share of each leg's climb towards or away from the depot is counted by
/// the radial bound instead. Subgradient steps adjust that share, and a toll on each client that steers its degree to two.
/// </summary>
internal sealed class TreeBound<TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    private const int MostNodesCached = 3000;
    private const int LargestToll = 1 << 27;
    private const int Joined = int.MinValue;

    // Where another bound is far above the plain tree, or still leads after some rounds, this one has little to add.
    private const int MostTimesBehind = 3;
    private const int RoundsToLead = 12;

    private const double FirstStep = 0.3;
    private const double StepDecay = 0.93;
    private const double Momentum = 0.6;

    private readonly Network network;
    private readonly StraightLegs? straight;
    private readonly int[]?[] cachedEdges;

    // By node: the multipliers, and the state of Prim's algorithm.
    private readonly int[] tolls;
    private readonly double[] directions;
    private readonly int[] heights;
    private readonly int[] keys;
    private readonly int[] parents;
    private readonly int[] degrees;
    private long climb;

    private TreeBound(Network network)
    {
        (this.network, straight, var width) = (network, StraightLegs.Suit(network) ? new(network) : null, network.Width);
        (tolls, heights, keys, parents, degrees) = (new int[width], new int[width], new int[width], new int[width], new int[width]);
        (directions, cachedEdges) = (new double[width], new int[network.Count][]);
    }

    public static void Run(Network network, BestBound best, Deadline deadline)
    {
        if (!deadline.HasPassed && !best.IsFinal && best.Hooks.Resume is null)
        {
            new TreeBound<TLanes>(network).Ascend(best, deadline);
        }
    }

    private void Ascend(BestBound best, Deadline deadline)
    {
        var ascent = new Ascent(network, best, BoundMethods.Tree, deadline);
        var (scales, step, share, shareStep) = (default(double[]), FirstStep, 0.0, 0.4);
        while (ascent.GoesOn && SpanClients(deadline) is { } edges)
        {
            var twiceHeights = Array.ConvertAll(heights[..network.Count], height => 2.0 * height);
            var layers = (long)RadialBound.Layers(twiceHeights, network.Demand, network.Capacity);
            var ticks = layers + TieToDepot(edges, network.Vehicles(best.Bound)) - (2 * tolls.Sum(toll => (long)toll));
            ascent.Record(ticks);
            var isFarBehind = ascent.Rounds == 1 && MostTimesBehind * ticks / network.TicksPerUnit < best.Bound.Value;
            if (isFarBehind || (ascent.Rounds >= RoundsToLead && best.Bound.Method != BoundMethods.Tree))
            {
                return;
            }

            // The share's step halves when it overshoots, as in a bisection, and grows back slowly.
            var slope = ascent.Rounds == 1 ? network.Vehicles(best.Bound).Fewest - 1 : layers - climb;
            shareStep *= slope * shareStep < 0 ? -0.5 : Math.Abs(shareStep) < 0.05 ? 1.2 : 1;
            share = Math.Clamp(share + (slope == 0 ? 0 : shareStep), 0.001, 0.999);
            step *= ascent.Rounds > 1 && ascent.Gain(1) == 0 ? StepDecay : 1;
            Adjust(scales ??= Scales(edges), step, share);
        }
    }

    private void Adjust(double[] scales, double step, double share)
    {
        for (var client = 1; client < network.Count; client++)
        {
            directions[client] = (Momentum * directions[client]) + ((1 - Momentum) * Math.Min(degrees[client] - 2, 3));
            var toll = tolls[client] + Math.Round(step * scales[client] * directions[client]);
            tolls[client] = (int)Math.Clamp(toll, -LargestToll, LargestToll);
            heights[client] = (int)(share * network.RoundTrip[client] / 2);
        }
    }

    // A client's toll moves in steps the size of the edges around it.
    private double[] Scales(TreeEdge[] edges)
    {
        var scales = new double[network.Count];
        Array.Fill(scales, edges.Select(edge => (double)edge.Cost).DefaultIfEmpty().Average() / 2);
        foreach (var (cost, a, b) in edges)
        {
            (scales[a], scales[b]) = (scales[a] + (cost / 4.0), scales[b] + (cost / 4.0));
        }

        return scales;
    }

    // Each further route drops the dearest edge of the tree and takes the two cheapest legs at the depot that are left.
    private long TieToDepot(TreeEdge[] tree, (int Fewest, int Most) vehicles)
    {
        TreeEdge[] spokes = [.. Enumerable.Range(1, network.Count - 1)
            .Select(client => new TreeEdge(network.Edge(0, client) - heights[client] + tolls[client], 0, client))];
        Array.Sort(Array.ConvertAll(spokes, edge => edge.Cost), spokes);
        Array.Sort(Array.ConvertAll(tree, edge => edge.Cost), tree);
        var routes = vehicles.Fewest;
        while (routes < vehicles.Most && 2L * spokes[routes].Cost < tree[^routes].Cost)
        {
            routes++;
        }

        Array.Clear(degrees);
        climb = 0;
        var total = 0L;
        foreach (var (cost, a, b) in tree[..^(routes - 1)].Concat(spokes[..routes]).Concat(spokes[..routes]))
        {
            (total, climb) = (total + cost, climb + Math.Abs(heights[a] - heights[b]));
            degrees[a]++;
            degrees[b]++;
        }

        return total;
    }

    // Prim's algorithm on the complete graph of the clients. Null if the deadline passes.
    private TreeEdge[]? SpanClients(Deadline deadline)
    {
        var edges = new TreeEdge[network.Count - 2];
        List<int> openBlocks = [.. Enumerable.Range(0, network.Width / Network.Lanes).Select(block => block * Network.Lanes)];
        Array.Fill(keys, Joined);
        Array.Fill(keys, int.MaxValue, 1, network.Count - 1);
        for (var (count, client) = (0, 1); count < edges.Length; count++)
        {
            if (count % Network.Lanes == 0 && deadline.HasPassed)
            {
                return null;
            }

            keys[client] = Joined;
            if (!keys.AsSpan(client / Network.Lanes * Network.Lanes, Network.Lanes).ContainsAnyExcept(Joined))
            {
                openBlocks.Remove(client / Network.Lanes * Network.Lanes);
            }

            client = NearestAfterJoining(client, openBlocks);
            edges[count] = new(keys[client], parents[client], client);
        }

        return edges;
    }

    [MethodImpl(Hot)]
    private int NearestAfterJoining(int client, List<int> openBlocks)
    {
        var row = straight is null ? EdgesAt(client) : null;
        var (height, toll) = (TLanes.All(heights[client]), TLanes.All(tolls[client]));
        var (least, starts) = (TLanes.All(int.MaxValue), default(TLanes));
        foreach (var block in openBlocks)
        {
            for (var start = block; start < block + Network.Lanes; start += TLanes.Count)
            {
                var lengths = row is null ? straight!.Block<TLanes>(client, start) : Blocks<TLanes>.At(row, start);
                var climbs = TLanes.IntAbs(TLanes.IntSubtract(Blocks<TLanes>.At(heights, start), height));
                var costs = TLanes.IntAdd(TLanes.IntSubtract(lengths, climbs), TLanes.IntAdd(Blocks<TLanes>.At(tolls, start), toll));
                var key = Blocks<TLanes>.At(keys, start);
                var parent = TLanes.Select(TLanes.IntLess(costs, key), TLanes.All(client), Blocks<TLanes>.At(parents, start));
                Blocks<TLanes>.Put(parents, start, parent);
                Blocks<TLanes>.Put(keys, start, key = TLanes.IntMin(key, costs));
                var isNearer = TLanes.IntLess(key, least) & TLanes.IntLess(TLanes.All(Joined), key);
                (least, starts) = (TLanes.Select(isNearer, key, least), TLanes.Select(isNearer, TLanes.All(start), starts));
            }
        }

        var isNearest = TLanes.IntEquals(least, TLanes.All(least.IntLeast));
        return TLanes.Select(isNearest, TLanes.IntAdd(starts, TLanes.Indices), TLanes.All(int.MaxValue)).IntLeast;
    }

    private int[] EdgesAt(int client)
    {
        var isCached = network.Count <= MostNodesCached;
        if (isCached && cachedEdges[client] is { } cached)
        {
            return cached;
        }

        var row = cachedEdges[isCached ? client : 0] ??= new int[network.Width];
        for (var other = 1; other < network.Count; other++)
        {
            row[other] = keys[other] == Joined && !isCached ? 0 : network.Edge(client, other);
        }

        return row;
    }

    private readonly record struct TreeEdge(int Cost, int A, int B);
}
