using System.Buffers;
using System.Runtime.CompilerServices;

namespace Cvrp.Search;

/// <summary>
/// For each client, the routes of its nearest neighbours, as one bit a route. They change slowly, so a client's bits
/// are worked out anew only now and then.
/// </summary>
internal sealed class NearRoutes : IDisposable
{
    private readonly NearestNeighbours neighbours;
    private readonly int[] routeOf;
    private readonly int words;
    private readonly ulong[] bits;
    private readonly int[] rowOf;

    public NearRoutes(SearchSpace space, int[] routeOf, int routes, int[] clients)
    {
        (neighbours, this.routeOf, words) = (space.Neighbours, routeOf, (routes + 63) / 64);
        bits = new ulong[clients.Length * words];
        rowOf = ArrayPool<int>.Shared.Rent(routeOf.Length);
        for (var index = 0; index < clients.Length; index++)
        {
            rowOf[clients[index]] = index * words;
            Refresh(clients[index]);
        }
    }

    public ReadOnlySpan<ulong> this[int client] => bits.AsSpan(rowOf[client], words);

    public void Dispose() => ArrayPool<int>.Shared.Return(rowOf);

    [MethodImpl(Hot)]
    public void Refresh(int client)
    {
        var row = bits.AsSpan(rowOf[client], words);
        row.Clear();
        foreach (var neighbour in neighbours[client])
        {
            if (routeOf[neighbour] is >= 0 and var route)
            {
                row[route >> 6] |= 1UL << route;
            }
        }
    }
}
