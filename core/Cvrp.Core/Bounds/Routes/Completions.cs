using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cvrp.Bounds.Routes;

/// <summary>
/// Prices at which no route has a negative reduced cost, and the least that the way home from each client adds to one. A plan costs
/// at least <see cref="Bound"/> plus the reduced costs of its routes. All is in ticks, and holds only until the next pricing.
/// </summary>
internal sealed class Completions
{
    // By client, each way home with the least cost up to it. By room and client, how many of them fit, and the cheapest less the prize.
    private readonly Home[][] homes;
    private readonly int[][] fittingByRoom;
    private readonly int[][] cheapestByRoom;

    /// <summary>Takes each client's paths home, in order of load.</summary>
    [MethodImpl(Hot)]
    public Completions(Label[][] paths, int[] prizes, int width, int capacity)
    {
        (homes, Prizes) = (Array.ConvertAll(paths, some => new Home[some.Length]), prizes);
        (fittingByRoom, cheapestByRoom) = (new int[capacity + 1][], new int[capacity + 1][]);
        var (cheapest, fitting) = (new int[width], new int[paths.Length]);
        Array.Fill(cheapest, Label.Open);
        for (var room = 0; room <= capacity; room++)
        {
            for (var client = 1; client < paths.Length; client++)
            {
                for (ref var at = ref fitting[client]; at < paths[client].Length && paths[client][at].Load <= room; at++)
                {
                    var path = paths[client][at];
                    cheapest[client] = Math.Min(cheapest[client], path.Cost - prizes[client]);
                    homes[client][at] = new(path.Cost, path.Memory, cheapest[client] + prizes[client]);
                }
            }

            (fittingByRoom[room], cheapestByRoom[room]) = ([.. fitting], [.. cheapest]);
        }
    }

    public required long Bound { get; init; }

    /// <summary>What a route earns at each client, and once at the depot.</summary>
    public int[] Prizes { get; }

    /// <summary>Each row of legs is as wide as the network, and has the capacity cuts' prices in it.</summary>
    public required int[] Legs { get; init; }

    /// <summary>What a route pays for two clients of each of the rows' triples.</summary>
    public required int[] TriplePrices { get; init; }

    /// <summary>By client, the least that a route adds from its arrival there, with so much room left. It knows no memories.</summary>
    public int[] Cheapest(int room) => cheapestByRoom[room];

    /// <summary>
    /// Whether some way home from a client costs less than a limit, before the client's prize. It may not remember a barred client, and
    /// pays for each bit of its memory that is owed.
    /// </summary>
    [MethodImpl(Inline)]
    public bool HasWayHome(int client, int room, long limit, int barred, int owed, ReadOnlySpan<int> pricesByBit)
    {
        var ways = homes[client];
        for (var at = fittingByRoom[room][client] - 1; at >= 0 && ways[at].LeastSoFar < limit; at--)
        {
            var home = ways[at];
            if (home.Cost < limit && (home.Memory & barred) == 0)
            {
                long cost = home.Cost;
                for (var bits = home.Memory & owed; bits != 0; bits &= bits - 1)
                {
                    cost += pricesByBit[BitOperations.TrailingZeroCount(bits)];
                }

                if (cost < limit)
                {
                    return true;
                }
            }
        }

        return false;
    }

    private readonly record struct Home(int Cost, int Memory, int LeastSoFar);
}
