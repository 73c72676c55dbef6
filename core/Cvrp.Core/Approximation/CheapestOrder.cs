using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cvrp.Approximation;

/// <summary>
/// The cheapest tour through a small stack of clients, by Held and Karp's recursion. Placing a client fills in only the
/// subsets that hold it, so tours with a common start share their work.
/// </summary>
internal sealed class CheapestOrder(Problem problem)
{
    public const int MostClients = 12;

    private readonly int[] clients = new int[MostClients];
    private readonly double[] homeward = new double[MostClients];

    // legs[to × MostClients + from], and paths[subset × MostClients + last] from the depot.
    private readonly double[] legs = new double[MostClients * MostClients];
    private readonly double[] paths = new double[MostClients << MostClients];

    /// <summary>
    /// Puts a client in a place, forgets the places after it, and returns the cost of the tour through all up to it.
    /// </summary>
    public double Place(int place, int client)
    {
        (clients[place], homeward[place]) = (client, Cost(client, 0));
        paths[(MostClients << place) + place] = problem.IsSymmetric ? homeward[place] : Cost(0, client);
        for (var other = 0; other < place; other++)
        {
            var there = legs[(place * MostClients) + other] = Cost(clients[other], client);
            legs[(other * MostClients) + place] = problem.IsSymmetric ? there : Cost(client, clients[other]);
        }

        for (var subset = (1 << place) + 1; subset < 2 << place; subset++)
        {
            for (var rest = subset; rest != 0; rest &= rest - 1)
            {
                var last = BitOperations.TrailingZeroCount(rest);
                paths[(subset * MostClients) + last] = Cheapest(subset ^ (1 << last), legs, last * MostClients);
            }
        }

        return Cheapest((2 << place) - 1, homeward, 0);
    }

    /// <summary>Writes the clients of the first places in their cheapest order.</summary>
    public void Write(Span<int> order)
    {
        var (subset, onward, row) = ((1 << order.Length) - 1, homeward, 0);
        for (var position = order.Length - 1; position >= 0; position--)
        {
            var (cost, last) = (Cheapest(subset, onward, row), 0);
            while ((subset >> last & 1) == 0 || paths[(subset * MostClients) + last] + onward[row + last] != cost)
            {
                last++;
            }

            order[position] = clients[last];
            (subset, onward, row) = (subset ^ (1 << last), legs, last * MostClients);
        }
    }

    // The cheapest path through a subset and over one more leg.
    [MethodImpl(Inline)]
    private double Cheapest(int subset, double[] onward, int row)
    {
        var least = double.PositiveInfinity;
        for (var rest = subset; rest != 0; rest &= rest - 1)
        {
            var last = BitOperations.TrailingZeroCount(rest);
            least = double.MinNative(least, paths[(subset * MostClients) + last] + onward[row + last]);
        }

        return least;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double Cost(int from, int to) => problem.Cost(from, to);
}
