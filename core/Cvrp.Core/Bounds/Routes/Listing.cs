using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Cvrp.Bounds.Closing;
using Cvrp.Vectors;

namespace Cvrp.Bounds.Routes;

/// <summary>
/// Lists the routes without repeated visits whose reduced cost is below a limit, one client longer at a time. Of the paths through the
/// same clients to the same last one only the cheapest goes on, and of the routes through the same clients only the cheapest stays.
/// </summary>
internal sealed class Listing<TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    private const int MostRoutes = 1_500_000;

    private readonly Network network;
    private readonly LoadLevels loads;
    private readonly Memories memories;
    private readonly Completions completions;
    private readonly long[] fineLegs;
    private readonly long[] demands;
    private readonly double longestRoute;
    private readonly ulong[] signs;
    private readonly int[][] triplesOf;

    // The path at hand: the clients on it, and how many of each triple.
    private readonly bool[] isVisited;
    private readonly int[] tally;
    private readonly int[] pricesByBit = new int[32];

    // Each path's last step, by its number. The paths of one length are numbered in a row.
    private readonly List<(int Previous, int Client)> steps = [];
    private readonly Dictionary<ulong, int> longerBySet = [];
    private readonly Dictionary<ulong, int> routesBySet = [];
    private readonly List<(int Step, long Cost, long ReducedCost)> routes = [];
    private List<Path> longer = [];

    public Listing(Network network, LoadLevels loads, Memories memories, Rows rows, Completions completions)
    {
        (this.network, this.loads, this.memories, this.completions) = (network, loads, memories, completions);
        var (nodes, random) = (Enumerable.Range(0, network.Count), new Random(1));
        fineLegs = new long[network.Count * network.Count];
        for (var at = 0; at < fineLegs.Length; at++)
        {
            fineLegs[at] = network.FineLeg(at / network.Count, at % network.Count);
        }

        demands = [.. nodes.Select(node => network.Problem.Demand[network.Original(node)])];
        longestRoute = FewestVehicles.LongestRoute(network.Problem) ?? double.PositiveInfinity;
        signs = [.. nodes.Select(_ => (ulong)random.NextInt64())];
        var byClient = rows.Triples.Index().Where(cut => completions.TriplePrices[cut.Index] > 0)
            .SelectMany(cut => cut.Item.Clients, (cut, client) => (cut.Index, Client: client))
            .ToLookup(cut => cut.Client, cut => cut.Index);
        triplesOf = [.. nodes.Select(node => byClient[node].ToArray())];
        (isVisited, tally) = (new bool[network.Count], new int[rows.Triples.Length]);
    }

    /// <summary>The paths of the last listing.</summary>
    public int Paths => steps.Count;

    /// <summary>
    /// The routes by reduced cost, in fine ticks. Their rows are 0 for the fleet, and then the clients in driving order. Null if time
    /// or the paths ran out.
    /// </summary>
    [MethodImpl(Hot)]
    public ListedRoute[]? Below(long limit, int mostPaths, Deadline deadline)
    {
        steps.Clear();
        routes.Clear();
        steps.Add((0, 0));
        List<Path> paths = [new(0, -completions.Prizes[0], 0, 0, 0)];
        for (var (length, first) = (0, 0); paths.Count > 0; length++)
        {
            longer.Clear();
            longerBySet.Clear();
            routesBySet.Clear();
            for (var at = 0; at < paths.Count; at++)
            {
                if (steps.Count > mostPaths || routes.Count > MostRoutes || (at % 256 == 0 && deadline.HasPassed))
                {
                    return null;
                }

                Mark(first + at, true);
                Finish(first + at, paths[at], length, limit);
                Extend(first + at, paths[at], length, first + paths.Count, limit);
                Mark(first + at, false);
            }

            (first, paths, longer) = (first + paths.Count, longer, paths);
        }

        routes.Sort((a, b) => (a.ReducedCost, a.Step).CompareTo((b.ReducedCost, b.Step)));
        return [.. routes.Select(route => new ListedRoute(route.Cost, RowsOf(route.Step)))];
    }

    [MethodImpl(Hot)]
    private void Mark(int step, bool isOn)
    {
        for (; step != 0; step = steps[step].Previous)
        {
            isVisited[steps[step].Client] = isOn;
            foreach (var triple in triplesOf[steps[step].Client])
            {
                tally[triple] += isOn ? 1 : -1;
            }
        }
    }

    [MethodImpl(Hot)]
    private void Finish(int step, Path path, int length, long limit)
    {
        var last = steps[step].Client;
        var (leg, reducedCost) = (fineLegs[last * network.Count], path.ReducedCost + completions.Legs[last * network.Width]);
        if (length == 0 || leg < 0 || (reducedCost >= limit && length > 1) || IsTooLong(path.Cost + leg, length))
        {
            return;
        }

        ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(routesBySet, path.Set, out var exists);
        if (!exists || !HasOnlyVisited(routes[known].Step))
        {
            known = routes.Count;
            routes.Add((step, path.Cost + leg, reducedCost));
        }
        else if (path.Cost + leg < routes[known].Cost)
        {
            routes[known] = (step, path.Cost + leg, reducedCost);
        }
    }

    // A client on its own is always listed, so that a selection of other routes can be made whole.
    [MethodImpl(Hot)]
    private void Extend(int step, Path path, int length, int firstLonger, long limit)
    {
        var (last, cheapest) = (steps[step].Client, completions.Cheapest(loads.Capacity - path.Levels));
        var allowance = TLanes.All(length == 0 ? int.MaxValue : (int)Math.Clamp(limit - path.ReducedCost, int.MinValue + 1, Label.Open));
        for (var start = 0; start < network.Width; start += TLanes.Count)
        {
            var legs = Blocks<TLanes>.At(completions.Legs, (last * network.Width) + start);
            var least = TLanes.IntAdd(legs, Blocks<TLanes>.At(cheapest, start));
            for (var bits = TLanes.IntLess(least, allowance).Bits; bits != 0; bits &= bits - 1)
            {
                var client = start + BitOperations.TrailingZeroCount(bits);
                if (client != 0 && client < network.Count && !isVisited[client] && Onward(path, last, client, length, limit) is { } next)
                {
                    Keep(next, step, client, firstLonger);
                }
            }
        }
    }

    [MethodImpl(Hot)]
    private Path? Onward(Path path, int last, int client, int length, long limit)
    {
        var (leg, room) = (fineLegs[(last * network.Count) + client], loads.Capacity - path.Levels);
        if (leg < 0 || loads.Demand[client] > room || path.Load + demands[client] > network.Problem.Capacity
            || IsTooLong(path.Cost + leg, length + 1))
        {
            return null;
        }

        var reducedCost = path.ReducedCost + completions.Legs[(last * network.Width) + client] - completions.Prizes[client];
        foreach (var triple in triplesOf[client])
        {
            reducedCost += tally[triple] == 1 ? completions.TriplePrices[triple] : 0;
        }

        return length == 0 || CanGetHome(client, room, limit - reducedCost)
            ? new(path.Cost + leg, reducedCost, path.Load + demands[client], path.Levels + loads.Demand[client], path.Set ^ signs[client])
            : null;
    }

    // A triple is owed where the path, with this client, holds one of its clients and the way home remembers another.
    [MethodImpl(Hot)]
    private bool CanGetHome(int client, int room, long limit)
    {
        if ((long)completions.Cheapest(room)[client] + completions.Prizes[client] >= limit)
        {
            return false;
        }

        foreach (var triple in triplesOf[client])
        {
            tally[triple]++;
        }

        var (barred, owed, neighbours, triples) = (0, 0, memories.NeighboursAt(client), memories.TriplesAt(client));
        for (var bit = 0; bit < neighbours.Count; bit++)
        {
            barred |= isVisited[neighbours[bit]] ? 1 << bit : 0;
        }

        for (var (at, bit) = (0, Memories.MostNeighbours); at < triples.Count; at++, bit++)
        {
            (owed, pricesByBit[bit]) = (owed | (tally[triples[at]] == 1 ? 1 << bit : 0), completions.TriplePrices[triples[at]]);
        }

        foreach (var triple in triplesOf[client])
        {
            tally[triple]--;
        }

        return completions.HasWayHome(client, room, limit, barred, owed, pricesByBit);
    }

    // Sets are compared client by client, so two that share a hash both stay.
    [MethodImpl(Hot)]
    private void Keep(Path path, int previous, int client, int firstLonger)
    {
        ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(longerBySet, path.Set + (ulong)client, out var exists);
        if (!exists || steps[firstLonger + known].Client != client || !HasOnlyVisited(steps[firstLonger + known].Previous))
        {
            known = longer.Count;
            longer.Add(path);
            steps.Add((previous, client));
        }
        else if (path.Cost < longer[known].Cost)
        {
            (longer[known], steps[firstLonger + known]) = (path, (previous, client));
        }
    }

    [MethodImpl(Inline)]
    private bool HasOnlyVisited(int step)
    {
        while (step != 0 && isVisited[steps[step].Client])
        {
            step = steps[step].Previous;
        }

        return step == 0;
    }

    [MethodImpl(Inline)]
    private bool IsTooLong(long cost, int visits) =>
        (cost / network.FineTicksPerUnit) + (visits * network.Problem.ServiceTime) > longestRoute;

    [MethodImpl(Hot)]
    private int[] RowsOf(int step)
    {
        var length = 0;
        for (var at = step; at != 0; at = steps[at].Previous)
        {
            length++;
        }

        var rows = new int[length + 1];
        for (; step != 0; step = steps[step].Previous)
        {
            rows[length--] = steps[step].Client;
        }

        return rows;
    }

    // The cost is in fine ticks and the reduced cost in ticks, both after the last visit. The set is a hash of the clients.
    private readonly record struct Path(long Cost, long ReducedCost, long Load, int Levels, ulong Set);
}
