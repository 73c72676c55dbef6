using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Cvrp.Tours;

/// <summary>
/// Edmonds' primal-dual algorithm for a maximum-weight matching in a sparse graph. It grows one alternating tree at a
/// time, so a search touches only what lies near its root. The duals keep y(a) + y(b) + z(blossoms around both) ≥ weight.
/// </summary>
internal sealed class BlossomMatching
{
    // Weights become even integers below 2⁴⁸, so that tightness is exact and the duals of thousands of vertices fit.
    private const int WeightBits = 46;
    private const double LargestInteger = 1L << 60;

    // A label is the rate at which the dual of a vertex changes with the clock. A blossom's own changes at −2 times that.
    private const int Outer = -1;
    private const int Unlabelled = 0;
    private const int Inner = 1;

    private readonly Edge[] edges;
    private readonly bool isPerfect;
    private readonly double scale;
    private readonly long[] weights;
    private readonly Adjacency adjacency;
    private readonly Blossoms blossoms;

    // By blossom: its dual is offset + rate × clock, and an inner one was entered by its entry link.
    private readonly long[] offset;
    private readonly int[] rate;
    private readonly BlossomLink[] entry;
    private readonly bool[] isOnPath;
    private readonly List<int> moving = [];

    // By time: the edges that may get tight, and as ~number the inner blossoms whose dual may run out.
    private readonly PriorityQueue<int, long> events = new();
    private long clock;

    // The outer vertex whose dual reaches zero first, and when. It may then stay unmatched.
    private int exhausted;
    private long exhaustedAt;

    public BlossomMatching(int vertices, Edge[] edges, bool isPerfect)
    {
        (this.edges, this.isPerfect, adjacency, blossoms) = (edges, isPerfect, new(vertices, edges), new(vertices));
        (offset, rate) = (new long[2 * vertices], new int[2 * vertices]);
        (entry, isOnPath) = (new BlossomLink[2 * vertices], new bool[2 * vertices]);
        var largest = 1e-280;
        foreach (var edge in edges)
        {
            largest = Math.Max(largest, Math.Abs(edge.Weight));
        }

        scale = Math.ScaleB(1, WeightBits - Math.ILogB(largest));
        weights = new long[edges.Length];
        offset.AsSpan(0, vertices).Fill(isPerfect ? -(long)LargestInteger : 0);
        for (var index = 0; index < edges.Length; index++)
        {
            var (a, b, weight) = edges[index];
            weights[index] = ToInteger(weight);
            (offset[a], offset[b]) = (Math.Max(offset[a], weights[index] / 2), Math.Max(offset[b], weights[index] / 2));
        }
    }

    public int[] Mate => blossoms.Mate;

    /// <summary>A weight in the unit of the duals. The scale is a power of two, so whole weights below 2⁴⁷ stay exact.</summary>
    [MethodImpl(Inline)]
    public long ToInteger(double weight) =>
        2 * double.ConvertToIntegerNative<long>(double.MinNative(double.MaxNative(weight * scale, -LargestInteger), LargestInteger));

    /// <summary>False if time ran out first.</summary>
    public bool Solve(Deadline deadline)
    {
        for (var root = 0; root < Mate.Length; root++)
        {
            if (deadline.HasPassed)
            {
                return false;
            }

            if (Mate[root] == Blossoms.None && (isPerfect || offset[root] > 0))
            {
                Search(root);
            }
        }

        return true;
    }

    /// <summary>
    /// The vertices in an order that keeps each blossom together, their duals, and the sum of z around each and the
    /// next. The sum around any two vertices is the least of those between them.
    /// </summary>
    public (int[] Order, long[] Dual, long[] SharedWithNext) Duals()
    {
        var (order, dual, sharedWithNext, count) = (new int[Mate.Length], new long[Mate.Length], new long[Mate.Length], 0);
        for (var vertex = 0; vertex < Mate.Length; vertex++)
        {
            if (blossoms.Base(blossoms.Top(vertex)) == vertex)
            {
                List(blossoms.Top(vertex), 0);
            }
        }

        return (order, dual, sharedWithNext);

        void List(int blossom, long around)
        {
            if (blossoms.IsVertex(blossom))
            {
                (order[count], dual[count++]) = (blossom, offset[blossom]);
            }
            else
            {
                foreach (var child in blossoms.Children(blossom))
                {
                    List(child, around + offset[blossom]);
                }
            }

            sharedWithNext[count - 1] = around;
        }
    }

    private void Search(int root)
    {
        (clock, exhaustedAt) = (0, long.MaxValue);
        Label(blossoms.Top(root), Outer);
        var isMatched = false;
        while (!isMatched && events.TryDequeue(out var item, out clock) && clock < exhaustedAt)
        {
            if (item >= 0)
            {
                isMatched = Follow(item);
            }
            else if (rate[~item] < 0 && Dual(~item) == 0)
            {
                Expand(~item);
            }
        }

        if (!isMatched)
        {
            clock = isPerfect ? throw new UnreachableException("The graph has no perfect matching.") : exhaustedAt;
            FlipPathToRoot(exhausted, Blossoms.None);
        }

        foreach (var blossom in moving)
        {
            SetRate(blossom, 0);
        }

        moving.Clear();
        events.Clear();
    }

    // Events are never withdrawn, so this first checks that the edge is still of use. True if it ends the search.
    private bool Follow(int edge)
    {
        if (TimeWhenTight(edge) != clock)
        {
            return false;
        }

        var (a, b, _) = edges[edge];
        BlossomLink link = rate[a] == Outer ? new(a, b) : new(b, a);
        var reached = blossoms.Top(link.To);
        var mate = Mate[blossoms.Base(reached)];
        if (rate[link.To] == Outer)
        {
            Shrink(link);
        }
        else if (mate != Blossoms.None)
        {
            entry[reached] = link;
            Label(reached, Inner);
            Label(blossoms.Top(mate), Outer);
        }
        else
        {
            blossoms.MatchOutwards(link.To, link.From);
            FlipPathToRoot(link.From, link.To);
            return true;
        }

        return false;
    }

    private void FlipPathToRoot(int vertex, int mate)
    {
        while (Mate[blossoms.Base(blossoms.Top(vertex))] is var above and not Blossoms.None)
        {
            var link = entry[blossoms.Top(above)];
            blossoms.MatchOutwards(vertex, mate);
            blossoms.MatchOutwards(link.To, link.From);
            (vertex, mate) = link;
        }

        blossoms.MatchOutwards(vertex, mate);
    }

    // The link closes an odd cycle, which runs down the tree to its one end and up again from the other.
    private void Shrink(BlossomLink link)
    {
        List<int> cycle = [];
        List<BlossomLink> links = [];
        var meeting = MeetingOf(blossoms.Top(link.From), blossoms.Top(link.To));
        for (var at = blossoms.Top(link.From); at != meeting; at = Above(at))
        {
            cycle.Add(at);
            links.Add(LinkUp(at).Reversed);
        }

        cycle.Add(meeting);
        cycle.Reverse();
        links.Reverse();
        links.Add(link);
        for (var at = blossoms.Top(link.To); at != meeting; at = Above(at))
        {
            cycle.Add(at);
            links.Add(LinkUp(at));
        }

        var blossom = blossoms.Shrink([.. cycle], [.. links]);
        SetOwnRate(blossom, Outer);
        foreach (var child in cycle)
        {
            if (rate[blossoms.Base(child)] == Inner)
            {
                Label(child, Outer);
            }

            SetOwnRate(child, Unlabelled);
        }
    }

    private int MeetingOf(int first, int second)
    {
        Mark(true);
        while (!isOnPath[second])
        {
            second = Above(second);
        }

        Mark(false);
        return second;

        void Mark(bool value)
        {
            for (var at = first; at != Blossoms.None; at = Above(at))
            {
                isOnPath[at] = value;
            }
        }
    }

    private BlossomLink LinkUp(int blossom) =>
        blossoms.Base(blossom) is var vertex && rate[vertex] == Inner ? entry[blossom].Reversed : new(vertex, Mate[vertex]);

    private int Above(int blossom) => LinkUp(blossom).To is var vertex and not Blossoms.None ? blossoms.Top(vertex) : Blossoms.None;

    // The children on the even way from the entry to the base stay in the tree, and the others leave it.
    private void Expand(int blossom)
    {
        var (cycle, links, link) = (blossoms.Children(blossom), blossoms.Links(blossom), entry[blossom]);
        Label(blossom, Unlabelled);
        blossoms.Expand(blossom);
        var at = Array.IndexOf(cycle, blossoms.Top(link.To));
        for (var step = at % 2 == 0 ? -1 : 1; ; at = (at + (2 * step)) % cycle.Length)
        {
            entry[cycle[at]] = link;
            Label(cycle[at], Inner);
            if (at == 0)
            {
                break;
            }

            Label(cycle[at + step], Outer);
            link = step > 0 ? links[at + 1] : links[at - 2].Reversed;
        }

        foreach (var child in cycle)
        {
            if (rate[blossoms.Base(child)] == Unlabelled)
            {
                ScheduleEdges(child);
            }
        }
    }

    private void Label(int blossom, int label)
    {
        SetOwnRate(blossom, label);
        foreach (var vertex in blossoms.Vertices(blossom))
        {
            SetRate(vertex, label);
            if (label == Outer && !isPerfect && offset[vertex] < exhaustedAt)
            {
                (exhausted, exhaustedAt) = (vertex, offset[vertex]);
            }
        }

        if (label == Outer)
        {
            ScheduleEdges(blossom);
        }
        else if (label == Inner && !blossoms.IsVertex(blossom))
        {
            events.Enqueue(~blossom, offset[blossom] / 2);
        }
    }

    private void ScheduleEdges(int blossom)
    {
        foreach (var vertex in blossoms.Vertices(blossom))
        {
            foreach (var edge in adjacency[vertex])
            {
                if (TimeWhenTight(edge) is var time && time < exhaustedAt)
                {
                    events.Enqueue(edge, time);
                }
            }
        }
    }

    // The duals in one tree have the same parity, so the slack between two outer vertices halves exactly.
    [MethodImpl(Inline)]
    private long TimeWhenTight(int edge)
    {
        var (a, b, _) = edges[edge];
        var fall = -(rate[a] + rate[b]);
        return fall <= 0 || blossoms.Top(a) == blossoms.Top(b)
            ? long.MaxValue
            : (offset[a] + offset[b] - weights[edge]) >> (fall - 1);
    }

    private long Dual(int blossom) => offset[blossom] + (rate[blossom] * clock);

    private void SetOwnRate(int blossom, int label)
    {
        if (!blossoms.IsVertex(blossom))
        {
            SetRate(blossom, -2 * label);
        }
    }

    private void SetRate(int blossom, int newRate)
    {
        if (rate[blossom] == 0 && newRate != 0)
        {
            moving.Add(blossom);
        }

        (offset[blossom], rate[blossom]) = (Dual(blossom) - (newRate * clock), newRate);
    }
}
