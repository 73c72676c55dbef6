using System.Runtime.CompilerServices;
using Cvrp.Vectors;

namespace Cvrp.Bounds.Routes;

/// <summary>A path from the depot. Its load includes its last client; its cost and memory are those on arrival there.</summary>
internal readonly record struct Label(int Cost, int Memory, int Previous, ushort PreviousIndex, ushort Load)
{
    public const int MostPaths = 16_000_000;

    /// <summary>An arrival that any path beats.</summary>
    public const int Open = (1 << 30) + (1 << 28);

    /// <summary>An arrival that no path can beat.</summary>
    public const int Closed = -Open;
}

/// <summary>
/// The cheapest ng-paths from the depot to each client, by dynamic programming over the load. Links are followed one
/// by one. All other legs forget the memory, so only a client's cheapest path takes them, a block at a time.
/// </summary>
internal sealed class Labelling<TLanes>(Network network, LoadLevels loads, Memories memories, TriplePrices triplePrices, PricingLegs legs)
    where TLanes : struct, ILanes<TLanes>
{
    private const int LargestCost = 1 << 29;
    private const int NodesBetweenChecks = 256;

    // Room for the usual number of paths to a client, since growing to it would leave twice as much garbage.
    private readonly int firstRoom = loads.PathsPerClient(network);
    private readonly Label[][] labels = [.. Enumerable.Repeat<Label[]>([], network.Count)];
    private readonly int[] counts = new int[network.Count];
    private readonly int[] extended = new int[network.Count];
    private readonly int[] nextLoads = new int[network.Count];
    private readonly int[][] linkCosts = new int[network.Count][];
    private readonly Frontiers<TLanes> frontiers = new(network.Count, triplePrices);

    // What a new path to each client must beat, and which client's leg last did.
    private readonly int[] arrivals = new int[network.Width];
    private readonly int[] sources = new int[network.Width];

    // Each client's cheapest path so far, and as it stood after each load.
    private readonly int[] cheapest = new int[network.Count];
    private readonly int[] cheapestIndex = new int[network.Count];
    private readonly int[]?[] cheapestByLoad = new int[loads.Capacity + 1][];
    private readonly int[]?[] buffers = new int[loads.Capacity + 1][];
    private readonly List<int> improved = [];
    private int[] prizes = [];
    private bool hasOverflowed;

    /// <summary>The number of paths that the last run kept.</summary>
    public int Total { get; private set; }

    /// <summary>The paths to a client, in order of load.</summary>
    public ReadOnlySpan<Label> this[int client] => labels[client].AsSpan(0, counts[client]);

    /// <summary>
    /// Finds the paths, less those that no path of <paramref name="opposite"/> completes to a route of negative
    /// reduced cost. On symmetric costs a labelling is its own opposite. False if time, memory or 32 bits ran out.
    /// </summary>
    public bool Run(int[] nodePrizes, Labelling<TLanes>? opposite, Deadline deadline)
    {
        Start(nodePrizes, deadline);
        for (var load = 1; load <= loads.Capacity; load++)
        {
            var isReached = nextLoads.AsSpan().Contains(load);
            var room = loads.Capacity - load;
            if (isReached && opposite is not null && (opposite != this || room < load))
            {
                Prune(opposite.cheapestByLoad[room]);
            }

            if (isReached && !(FollowLinks(load, deadline) && Jump(load, deadline)))
            {
                return false;
            }

            if (opposite is null || (opposite == this && load <= room))
            {
                cheapestByLoad[load] = isReached ? CopyOfCheapest(load) : cheapestByLoad[load - 1];
            }
        }

        return !hasOverflowed && !deadline.HasPassed;
    }

    /// <summary>Appends a path's clients, from its end back to the depot.</summary>
    public void Trace(int client, int index, List<int> clients)
    {
        for (; client != 0; (client, index) = (labels[client][index].Previous, labels[client][index].PreviousIndex))
        {
            clients.Add(client);
        }
    }

    private void Start(int[] nodePrizes, Deadline deadline)
    {
        (prizes, Total, hasOverflowed) = (nodePrizes, 0, false);
        Array.Clear(counts);
        Array.Clear(extended);
        Array.Clear(nextLoads);
        Array.Fill(arrivals, Label.Closed);
        Array.Fill(arrivals, Label.Open, 1, network.Count - 1);
        Array.Fill(cheapest, Label.Open);
        frontiers.Clear();
        for (var client = 1; client < network.Count && !deadline.HasPassed; client++)
        {
            var links = memories.LinksFrom(client);
            Array.Resize(ref linkCosts[client], links.Length);
            for (var link = 0; link < links.Length; link++)
            {
                linkCosts[client][link] = legs[client, links[link].To];
            }

            Add(client, legs[0, client], 0, 0, 0, 0);
        }
    }

    private int[] CopyOfCheapest(int load)
    {
        var copy = buffers[load] ??= new int[cheapest.Length];
        cheapest.CopyTo(copy, 0);
        return copy;
    }

    [MethodImpl(Hot)]
    private void Prune(int[]? completions)
    {
        for (var client = 1; client < counts.Length; client++)
        {
            arrivals[client] = Math.Min(arrivals[client], prizes[0] + prizes[client] - (completions?[client] ?? Label.Open));
        }
    }

    [MethodImpl(Hot)]
    private bool FollowLinks(int load, Deadline deadline)
    {
        improved.Clear();
        for (var (client, seen) = (0, 0); nextLoads.AsSpan(client).IndexOf(load) is >= 0 and var gap; client++, seen++)
        {
            if (hasOverflowed || (seen % NodesBetweenChecks == 0 && deadline.HasPassed))
            {
                return false;
            }

            client += gap;
            var (here, before, index) = (labels[client], cheapest[client], extended[client]);
            for (; index < counts[client] && here[index].Load == load; index++)
            {
                var (label, flipped) = (here[index], triplePrices.FlippedAt(client));
                var cost = label.Cost + triplePrices.Of(client, label.Memory & flipped);
                Extend(client, index, load, cost - prizes[client], label.Memory ^ flipped);
                if (cost < cheapest[client])
                {
                    (cheapest[client], cheapestIndex[client]) = (cost, index);
                }
            }

            (extended[client], nextLoads[client]) = (index, index < counts[client] ? here[index].Load : 0);
            if (cheapest[client] < before)
            {
                improved.Add(client);
            }
        }

        return true;
    }

    [MethodImpl(Hot)]
    private void Extend(int client, int index, int load, int departure, int memory)
    {
        var (links, costs) = (memories.LinksFrom(client), linkCosts[client]);
        for (var at = 0; at < links.Length; at++)
        {
            var (link, cost) = (links[at], departure + costs[at]);
            if (cost < arrivals[link.To] && !link.IsBarredBy(memory)
                && link.Carry(memory) is var carried && !frontiers.Beats(link.To, cost, carried))
            {
                Add(link.To, cost, load, carried, client, index);
            }
        }
    }

    [MethodImpl(Hot)]
    private bool Jump(int load, Deadline deadline)
    {
        legs.Survey(arrivals);
        for (var at = 0; at < improved.Count; at++)
        {
            if (at % NodesBetweenChecks == NodesBetweenChecks - 1 && deadline.HasPassed)
            {
                Array.Clear(sources);
                return false;
            }

            JumpFrom(improved[at]);
        }

        for (var client = 0; sources.AsSpan(client).IndexOfAnyExcept(0) is >= 0 and var gap; sources[client] = 0)
        {
            client += gap;
            Add(client, arrivals[client], load, 0, sources[client], cheapestIndex[sources[client]]);
        }

        return true;
    }

    // The client itself and those linked to it are closed meanwhile, because those legs do not forget.
    [MethodImpl(Hot)]
    private void JumpFrom(int client)
    {
        var links = memories.LinksFrom(client);
        Span<int> hidden = stackalloc int[links.Length + 1];
        (hidden[^1], arrivals[client]) = (arrivals[client], Label.Closed);
        for (var at = 0; at < links.Length; at++)
        {
            (hidden[at], arrivals[links[at].To]) = (arrivals[links[at].To], Label.Closed);
        }

        legs.Relax(client, cheapest[client] - prizes[client], arrivals, sources);
        arrivals[client] = hidden[^1];
        for (var at = 0; at < links.Length; at++)
        {
            arrivals[links[at].To] = hidden[at];
        }
    }

    [MethodImpl(Hot)]
    private void Add(int client, int cost, int loadBefore, int memory, int previous, int previousIndex)
    {
        var load = loadBefore + loads.Demand[client];
        hasOverflowed |= cost < -LargestCost || counts[client] == ushort.MaxValue || Total > Label.MostPaths;
        if (load > loads.Capacity || hasOverflowed)
        {
            arrivals[client] = Label.Closed;
            return;
        }

        cost = Math.Min(cost, LargestCost);
        if ((memory & Memories.NeighbourBits) == 0)
        {
            arrivals[client] = Math.Min(arrivals[client], cost + triplePrices.Of(client, memory));
        }

        frontiers.Add(client, cost, memory);

        // No path of this load has been extended yet, so those that the new one beats can go.
        var (here, count) = (labels[client], counts[client]);
        for (var at = count - 1; at >= 0 && here[at].Load == load; at--)
        {
            if (triplePrices.Beats(client, cost, memory, here[at].Cost, here[at].Memory))
            {
                here[at] = here[--count];
            }
        }

        if (count == here.Length)
        {
            Array.Resize(ref labels[client], count == 0 ? firstRoom : count + (count / 4) + 16);
        }

        labels[client][count] = new(cost, memory, previous, (ushort)previousIndex, (ushort)load);
        Total += count + 1 - counts[client];
        counts[client] = count + 1;
        nextLoads[client] = nextLoads[client] == 0 ? load : nextLoads[client];
    }
}
