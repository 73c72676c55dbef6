using System.Runtime.CompilerServices;
using Cvrp.Vectors;

namespace Cvrp.Bounds.Routes;

/// <summary>The legs of the complete graph in one direction of travel, in ticks.</summary>
internal abstract class PricingLegs
{
    public abstract int this[int from, int to] { get; }

    /// <summary>Lowers each arrival that a path leaving a client at this cost beats, and notes that client as its source.</summary>
    public abstract void Relax(int from, int cost, int[] arrivals, int[] sources);

    /// <summary>Comes before a series of <see cref="Relax"/>, during which no arrival may rise above its present value.</summary>
    public virtual void Survey(int[] arrivals)
    {
    }

    [MethodImpl(Inline)]
    protected static void RelaxBlock<TLanes>(int from, TLanes costs, int start, int[] arrivals, int[] sources)
        where TLanes : struct, ILanes<TLanes>
    {
        var before = Blocks<TLanes>.At(arrivals, start);
        if (TLanes.IntLess(costs, before).Bits != 0)
        {
            var source = TLanes.Select(TLanes.IntLess(costs, before), TLanes.All(from), Blocks<TLanes>.At(sources, start));
            Blocks<TLanes>.Put(sources, start, source);
            Blocks<TLanes>.Put(arrivals, start, TLanes.IntMin(costs, before));
        }
    }
}

/// <summary>Legs in a matrix, which can take on the prices of cuts.</summary>
internal sealed class MatrixLegs<TLanes> : PricingLegs
    where TLanes : struct, ILanes<TLanes>
{
    private readonly int[] cells;
    private readonly int width;

    /// <summary>Incomplete, and not to be used, if the deadline passes.</summary>
    public MatrixLegs(Network network, bool reversed, Deadline deadline)
    {
        width = network.Width;
        cells = new int[network.Count * width];
        for (var from = 0; from < network.Count && !deadline.HasPassed; from++)
        {
            for (var to = 0; to < network.Count; to++)
            {
                cells[(from * width) + to] = reversed ? network.Leg(to, from) : network.Leg(from, to);
            }
        }
    }

    /// <summary>Row by row, each as wide as the network.</summary>
    public int[] Cells => cells;

    public override int this[int from, int to] => cells[(from * width) + to];

    [MethodImpl(Hot)]
    public override void Relax(int from, int cost, int[] arrivals, int[] sources)
    {
        for (var start = 0; start < width; start += TLanes.Count)
        {
            var costs = TLanes.IntAdd(Blocks<TLanes>.At(cells, (from * width) + start), TLanes.All(cost));
            RelaxBlock(from, costs, start, arrivals, sources);
        }
    }

    /// <summary>Adds to every leg between two of the clients, which are in ascending order.</summary>
    [MethodImpl(Hot)]
    public void AddWithin(int[] clients, int amount)
    {
        var row = new int[width];
        Array.ForEach(clients, client => row[client] = amount);
        var first = clients[0] / Network.Lanes * Network.Lanes;
        foreach (var from in clients)
        {
            for (var start = first; start <= clients[^1]; start += TLanes.Count)
            {
                var at = (from * width) + start;
                Blocks<TLanes>.Put(cells, at, TLanes.IntAdd(Blocks<TLanes>.At(cells, at), Blocks<TLanes>.At(row, start)));
            }
        }
    }
}
