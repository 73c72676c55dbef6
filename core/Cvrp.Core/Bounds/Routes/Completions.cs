using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cvrp.Bounds.Routes;

/// <summary>
/// Prices at which no route has a negative reduced cost, and the least that the way home from each client adds to one. A plan costs
/// at least <see cref="Bound"/> plus the reduced costs of its routes. All is in ticks, and holds only until the next pricing.
/// </summary>
internal sealed class Completions
{
    private readonly Label[][] homes;
    private readonly int[][] cheapestByRoom;

    /// <summary>Takes each client's paths home, in order of load.</summary>
    [MethodImpl(Hot)]
    public Completions(Label[][] homes, int[] prizes, int width, int capacity)
    {
        (this.homes, Prizes, cheapestByRoom) = (homes, prizes, new int[capacity + 1][]);
        var (cheapest, taken) = (new int[width], new int[homes.Length]);
        Array.Fill(cheapest, Label.Open);
        for (var room = 0; room <= capacity; room++)
        {
            for (var client = 1; client < homes.Length; client++)
            {
                for (; taken[client] < homes[client].Length && homes[client][taken[client]].Load <= room; taken[client]++)
                {
                    cheapest[client] = Math.Min(cheapest[client], homes[client][taken[client]].Cost - prizes[client]);
                }
            }

            cheapestByRoom[room] = [.. cheapest];
        }

        foreach (var paths in homes)
        {
            Array.Sort(Array.ConvertAll(paths, path => path.Cost), paths);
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
        foreach (ref readonly var home in homes[client].AsSpan())
        {
            if (home.Cost >= limit)
            {
                break;
            }

            if (home.Load <= room && (home.Memory & barred) == 0)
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
}
