using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Cvrp.Bounds.Routes;

/// <summary>
/// What a path remembers at each client, as 32 bits. The low ones are for ng-routes (Baldacci, Mingozzi and Roberti): a path may
/// not return to a client that it remembers, and it remembers only neighbours. The high ones are triples that it has visited
/// once. A leg that is no <see cref="Link"/> forgets all.
/// </summary>
internal sealed class Memories
{
    public const int MostNeighbours = 10;
    public const int MostTriples = 32 - MostNeighbours;
    public const int NeighbourBits = (1 << MostNeighbours) - 1;

    // Both are sorted, so that what two clients share comes in the same order in their bits.
    private readonly List<int>[] neighbours;
    private readonly List<int>[] triples;
    private readonly List<int>[] linked;
    private readonly Link[]?[] links;
    private TripleCut[] tracked = [];

    public Memories(Network network, int firstNeighbours, Deadline deadline)
    {
        (neighbours, triples, linked, links) = (Lists(), Lists(), Lists(), new Link[network.Count][]);
        for (var client = 1; client < network.Count && !deadline.HasPassed; client++)
        {
            foreach (var neighbour in network.Nearest(client, firstNeighbours))
            {
                Remember(client, neighbour);
                Connect(client, neighbour);
            }
        }

        List<int>[] Lists() => Array.ConvertAll(network.Demand, _ => new List<int>());
    }

    public int[][] AllNeighbours => Array.ConvertAll(neighbours, list => list.ToArray());

    public int[][] AllLinks => Array.ConvertAll(linked, list => list.ToArray());

    /// <summary>Takes what <see cref="AllNeighbours"/> and <see cref="AllLinks"/> gave. <see cref="Track"/> puts it into effect.</summary>
    public void Restore(int[][] allNeighbours, int[][] allLinks)
    {
        for (var node = 0; node < neighbours.Length; node++)
        {
            (neighbours[node], linked[node]) = ([.. allNeighbours[node]], [.. allLinks[node]]);
        }
    }

    [MethodImpl(Inline)]
    public Link[] LinksFrom(int client) => links[client] ??= Describe(client);

    /// <summary>The clients that a path can remember at a client, in the order of their bits.</summary>
    public List<int> NeighboursAt(int client) => neighbours[client];

    /// <summary>The indices of the triples that a path can remember at a client.</summary>
    public List<int> TriplesAt(int client) => triples[client];

    /// <summary>
    /// Replaces the triples, and puts <see cref="ForbidCycle"/> into effect. Their edges must not bring more than
    /// <see cref="MostTriples"/> to a client.
    /// </summary>
    public void Track(TripleCut[] cuts)
    {
        tracked = cuts;
        Array.Clear(links);
        Array.ForEach(triples, list => list.Clear());
        foreach (var (index, cut) in cuts.Index())
        {
            foreach (var client in TripleCut.Ends(cut.Edges))
            {
                triples[client].Add(index);
            }
        }
    }

    [MethodImpl(Hot)]
    public bool Allows(int[] route)
    {
        for (var (at, memory) = (1, 0); at < route.Length; at++)
        {
            var taken = default(Link);
            foreach (var link in LinksFrom(route[at - 1]))
            {
                taken = link.To == route[at] ? link : taken;
            }

            if (taken.IsBarredBy(memory))
            {
                return false;
            }

            memory = taken.Carry(memory);
        }

        return true;
    }

    /// <summary>Rules out the route's shortest cycle for which the clients on it have room, if any.</summary>
    public void ForbidCycle(int[] route)
    {
        var cycle = Enumerable.Range(0, route.Length)
            .Select(start => route[start..Math.Max(start, Array.IndexOf(route, route[start], start + 1))])
            .Where(cycle => cycle.Length > 0 && cycle.Skip(1).All(other => HasRoom(other, cycle[0])))
            .MinBy(cycle => cycle.Length) ?? [];
        for (var at = 0; at < cycle.Length; at++)
        {
            Remember(cycle[at], cycle[0]);
            Connect(cycle[at], cycle[(at + 1) % cycle.Length]);
        }
    }

    private bool HasRoom(int at, int client) => neighbours[at].Count < MostNeighbours || neighbours[at].Contains(client);

    private void Remember(int at, int client)
    {
        if (at != client && neighbours[at].BinarySearch(client) is < 0 and var place)
        {
            neighbours[at].Insert(~place, client);
        }
    }

    private void Connect(int a, int b)
    {
        if (!linked[a].Contains(b))
        {
            linked[a].Add(b);
            linked[b].Add(a);
        }
    }

    private Link[] Describe(int from)
    {
        var described = linked[from].ConvertAll(to => Between(from, to));
        foreach (var triple in triples[from])
        {
            foreach (var to in tracked[triple].NextTo(from))
            {
                var index = described.FindIndex(link => link.To == to);
                if (index < 0)
                {
                    index = described.Count;
                    described.Add(Between(from, to));
                }

                var (here, there) = (Bit(triples[from], triple), Bit(triples[to], triple));
                described[index] = described[index].Sharing(here << MostNeighbours, there << MostNeighbours);
            }
        }

        return [.. described];
    }

    private Link Between(int from, int to)
    {
        var link = new Link(to, (ushort)Bit(neighbours[from], to), (ushort)Bit(neighbours[to], from), 0, 0);
        foreach (var client in neighbours[from])
        {
            link = Bit(neighbours[to], client) is > 0 and var there ? link.Sharing(Bit(neighbours[from], client), there) : link;
        }

        return link;
    }

    private static int Bit(List<int> items, int item) => items.IndexOf(item) is >= 0 and var index ? 1 << index : 0;
}

/// <summary>A leg along which a path keeps its memory, with the bits of both ends and of what they share.</summary>
internal readonly record struct Link(int To, ushort TargetHere, ushort SourceThere, int SharedHere, int SharedThere)
{
    public Link Sharing(int here, int there) => this with { SharedHere = SharedHere | here, SharedThere = SharedThere | there };

    public bool IsBarredBy(int memory) => (memory & TargetHere) != 0;

    /// <summary>What a path remembers after this leg.</summary>
    [MethodImpl(Inline)]
    public int Carry(int memory) => Bmi2.IsSupported
        ? SourceThere | (int)Bmi2.ParallelBitDeposit(Bmi2.ParallelBitExtract((uint)memory, (uint)SharedHere), (uint)SharedThere)
        : CarryBitByBit(memory);

    public int CarryBitByBit(int memory)
    {
        int carried = SourceThere;
        for (var (here, there) = (SharedHere, SharedThere); (memory & here) != 0; here &= here - 1, there &= there - 1)
        {
            carried |= (memory & here & -here) != 0 ? there & -there : 0;
        }

        return carried;
    }
}
