using System.Runtime.CompilerServices;
using Cvrp.Bounds.Routes;

namespace Cvrp.Bounds.Fleets;

/// <summary>
/// The prices of the capacity cuts. A route earns one for each entry into its set: at each of its clients, less on each leg inside it.
/// </summary>
internal sealed class Surcharges(int nodes)
{
    // By the client that a leg leaves or enters. Null where there is none.
    private readonly int[]?[] legs = new int[nodes][];

    /// <summary>By node, what a visit earns.</summary>
    public int[] Earned { get; } = new int[nodes];

    /// <summary>Prices a cut, but no higher than keeps what a visit earns within the highest dual. Gives that price.</summary>
    [MethodImpl(Hot)]
    public int Add(CapacityCut cut, int price)
    {
        price = Math.Clamp(price, 0, FleetRows.MostDual - cut.Clients.Max(client => Earned[client]));
        foreach (var from in price > 0 ? cut.Clients : [])
        {
            Earned[from] += price;
            var row = legs[from] ??= new int[nodes];
            foreach (var to in cut.Clients)
            {
                row[to] += price;
            }
        }

        return price;
    }

    /// <summary>The course with the dearer legs, in either direction.</summary>
    public Course On(Course course)
    {
        int[][] dearer = [.. course.Cost.Legs.Zip(legs, (own, more) => more is null ? own : Sum(own, more))];
        return course with { Cost = course.Cost with { Legs = dearer } };
    }

    // A closed leg stays closed.
    [MethodImpl(Hot)]
    private static int[] Sum(int[] own, int[] more)
    {
        int[] sums = [.. own];
        for (var node = 0; node < more.Length; node++)
        {
            sums[node] = Math.Max(own[node], Math.Min(own[node] + more[node], Ticks.Most));
        }

        return sums;
    }
}
