using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Cvrp.Bounds.Routes;

/// <summary>The legs of the complete graph in one direction of travel, in ticks.</summary>
internal abstract class Legs
{
    public abstract int this[int from, int to] { get; }

    /// <summary>Lowers each arrival that a path leaving a client at this cost beats, and notes that client as its source.</summary>
    public abstract void Relax(int from, int cost, int[] arrivals, int[] sources);

    /// <summary>Comes before a series of <see cref="Relax"/>, during which no arrival may rise above its present value.</summary>
    public virtual void Survey(int[] arrivals)
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static bool RelaxBlock(int from, Vector512<int> costs, ref Vector512<int> arrivals, ref Vector512<int> sources)
    {
        if (!Vector512.LessThanAny(costs, arrivals))
        {
            return false;
        }

        Blocks.Put(ref sources, Vector512.LessThan(costs, arrivals), Vector512.Create(from));
        arrivals = Vector512.Min(costs, arrivals);
        return true;
    }
}

/// <summary>Legs in a matrix, which can take on the prices of cuts.</summary>
internal sealed class MatrixLegs : Legs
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

    public override int this[int from, int to] => cells[(from * width) + to];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Relax(int from, int cost, int[] arrivals, int[] sources)
    {
        for (var start = 0; start < width; start += Network.Lanes)
        {
            var costs = Blocks.At(cells, (from * width) + start) + Vector512.Create(cost);
            RelaxBlock(from, costs, ref Blocks.At(arrivals, start), ref Blocks.At(sources, start));
        }
    }

    /// <summary>Adds to every leg between two of the clients, which are in ascending order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddWithin(int[] clients, int amount)
    {
        var row = new int[width];
        Array.ForEach(clients, client => row[client] = amount);
        var first = clients[0] / Network.Lanes * Network.Lanes;
        foreach (var from in clients)
        {
            for (var start = first; start <= clients[^1]; start += Network.Lanes)
            {
                Blocks.At(cells, (from * width) + start) += Blocks.At(row, start);
            }
        }
    }
}
