using System.Runtime.InteropServices;
using Cvrp.Tours;

namespace Cvrp.Approximation;

/// <summary>Fills a <see cref="TourPool"/>. Each tour is found once, from its anchor: its client of greatest R₀.</summary>
internal sealed class TourEnumeration
{
    // Work counts the steps of CheapestOrder, k·2ᵏ for a tour of k clients, so that the clock never decides the pool.
    private const long UsualWork = 8_000_000;
    private const long ThoroughWork = 200_000_000;
    private const long WorkAmongNeighbours = 1_500_000;
    private const long LeastWorkPerAnchor = 100;
    private const int MostTours = 1_000_000;

    private readonly Problem problem;
    private readonly Potentials sigma;
    private readonly Deadline deadline;
    private readonly CheapestOrder cheapest;
    private readonly long leastDemand;
    private readonly double shortcutLoss;
    private readonly List<int> members = [];
    private readonly List<TourPool.Entry> tours = [];
    private long workLeft;
    private long visits;
    private double anchorR0;

    private TourEnumeration(Problem problem, Potentials sigma, int[] clients, Deadline deadline)
    {
        (this.problem, this.sigma, this.deadline, cheapest) = (problem, sigma, deadline, new(problem));
        leastDemand = problem.Capacity;
        foreach (var client in clients)
        {
            leastDemand = Math.Min(leastDemand, problem.Demand[client]);
            tours.Add(new(members.Count, 1, Potentials.R0(problem, client), sigma[client]));
            members.Add(client);
        }

        // How much cheaper a tour can get by taking in more clients. Nothing is known of a matrix.
        shortcutLoss = problem.Distances.Points is null ? double.PositiveInfinity
            : problem.Distances.Rounding is Rounding.Nearest or Rounding.Tenths ? CheapestOrder.MostClients : 0;
    }

    /// <summary>All tours on V_η if the work allows, otherwise those among near neighbours. Null if time ran out.</summary>
    public static TourPool? Build(Problem problem, Fraction delta, Fraction eta, Algorithm algorithm, Deadline deadline)
    {
        if (deadline.HasPassed)
        {
            return null;
        }

        var (sigma, clients) = (new Potentials(problem, delta), Potentials.ClientsAbove(problem, eta));
        var anchors = Potentials.ThatCanShare(problem, clients);
        Array.Sort(Array.ConvertAll(anchors, client => Potentials.R0(problem, client)), anchors);
        TourEnumeration search = new(problem, sigma, clients, deadline);

        // Whoever asks for a greedy algorithm by name would rather have it exact than quick.
        var isExact = search.TryAll(anchors, algorithm == Algorithm.Best ? UsualWork : ThoroughWork);
        if (!isExact)
        {
            search = new(problem, sigma, clients, deadline);
            search.AmongNeighbours(anchors);
        }

        return deadline.HasPassed ? null : new(search.members, search.tours, isExact);
    }

    private bool TryAll(int[] anchors, long work)
    {
        workLeft = work;
        for (var index = 0; index < anchors.Length && workLeft >= 0; index++)
        {
            From(anchors[index], anchors.AsSpan(0, index));
        }

        return workLeft >= 0;
    }

    private void AmongNeighbours(int[] anchors)
    {
        SubsetNeighbours neighbours = new(problem, anchors, deadline);
        List<int> partners = [];
        for (var index = 0; index < anchors.Length && !deadline.HasPassed; index++)
        {
            partners.Clear();
            foreach (var other in neighbours[index])
            {
                if (other < index)
                {
                    partners.Add(anchors[other]);
                }
            }

            workLeft = Math.Max(WorkAmongNeighbours / anchors.Length, LeastWorkPerAnchor);
            From(anchors[index], CollectionsMarshal.AsSpan(partners));
        }
    }

    private void From(int anchor, ReadOnlySpan<int> partners)
    {
        anchorR0 = cheapest.Place(0, anchor);
        Extend(1, problem.Capacity - problem.Demand[anchor], sigma[anchor], partners);
    }

    // All tours on the first partners come before any with a later one, so that work runs out on the farthest.
    private void Extend(int size, long room, double potential, ReadOnlySpan<int> partners)
    {
        for (var index = 0; index < partners.Length && --workLeft >= 0; index++)
        {
            var (client, roomLeft) = (partners[index], room - problem.Demand[partners[index]]);
            if (roomLeft < 0)
            {
                continue;
            }

            if (size == CheapestOrder.MostClients || tours.Count >= MostTours || (++visits % 1024 == 0 && deadline.HasPassed))
            {
                workLeft = -1;
                return;
            }

            workLeft -= (size + 1) << (size + 1);
            var (cost, total) = (cheapest.Place(size, client), potential + sigma[client]);
            if (cost < total && KeepsLimits(size + 1))
            {
                Keep(size + 1, cost, total);
            }

            // A client's potential is at most 2·d·R₀, which bounds what the room that is left can add.
            if (roomLeft >= leastDemand && cost - shortcutLoss < total + (2 * anchorR0 * roomLeft / problem.Capacity))
            {
                Extend(size + 1, roomLeft, total, partners[..index]);
            }
        }
    }

    private bool KeepsLimits(int size)
    {
        if (problem.LengthLimit is null && !problem.HasClosedRoads)
        {
            return true;
        }

        Span<int> order = stackalloc int[size];
        cheapest.Write(order);
        return problem.IsFeasible(order);
    }

    private void Keep(int size, double cost, double potential)
    {
        tours.Add(new(members.Count, size, cost, potential));
        CollectionsMarshal.SetCount(members, members.Count + size);
        cheapest.Write(CollectionsMarshal.AsSpan(members)[^size..]);
    }
}
