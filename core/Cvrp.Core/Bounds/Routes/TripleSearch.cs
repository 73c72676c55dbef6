using System.Runtime.CompilerServices;

namespace Cvrp.Bounds.Routes;

/// <summary>Finds triples of clients of which a fractional plan pairs two in more than one route.</summary>
internal sealed class TripleSearch
{
    private const double LeastViolation = 0.05;
    private const int MostPartners = 16;
    private const int LongestSpan = 8;
    private const int MostUses = 2;
    private const double LeastTogether = 0.05;

    private readonly List<Visit>[] visits;

    // For each client, those that routes visit within a few legs of it, and the amount of those routes.
    private readonly (int Client, double Amount)[][] partners;
    private readonly double[] together;

    public TripleSearch(int nodes, IReadOnlyList<Column> plan)
    {
        visits = [.. Enumerable.Range(0, nodes).Select(_ => new List<Visit>())];
        for (var index = 0; index < plan.Count; index++)
        {
            for (var at = 0; at < plan[index].Route.Length; at++)
            {
                visits[plan[index].Route[at]].Add(new(index, at, plan[index]));
            }
        }

        together = new double[nodes];
        partners = new (int, double)[nodes][];
    }

    /// <summary>The kept cuts, some with more edges, and at most so many new ones.</summary>
    public List<TripleCut> Extend(List<TripleCut> kept, int most, Deadline deadline)
    {
        var byClients = kept.ToDictionary(cut => cut.Clients, SameClients.Comparer);
        var (uses, remembered) = (new int[visits.Length], new HashSet<TripleCut>?[visits.Length]);
        kept.ForEach(cut => Remember(cut, cut.Edges));
        var candidates = Enumerable.Range(1, visits.Length - 1).TakeWhile(_ => !deadline.HasPassed).SelectMany(Around)
            .DistinctBy(candidate => candidate.Clients, SameClients.Comparer)
            .OrderByDescending(candidate => candidate.Merit)
            .Select(candidate => candidate.Clients)
            .TakeWhile(_ => most > 0 && !deadline.HasPassed);
        foreach (var clients in candidates.Where(clients => clients.All(client => uses[client] < MostUses)))
        {
            var cut = byClients.GetValueOrDefault(clients) ?? new(clients);
            HashSet<(int, int)> edges = [];
            Count(clients, edges);
            var hasRoom = TripleCut.Ends(edges)
                .All(client => remembered[client] is not { Count: Memories.MostTriples } full || full.Contains(cut));
            if (hasRoom && !cut.Edges.IsSupersetOf(edges))
            {
                byClients[clients] = cut;
                cut.Edges.UnionWith(edges);
                Remember(cut, edges);
                Array.ForEach(clients, client => uses[client]++);
                most--;
            }
        }

        return [.. byClients.Values];

        void Remember(TripleCut cut, HashSet<(int, int)> edges)
        {
            foreach (var client in TripleCut.Ends(edges))
            {
                (remembered[client] ??= []).Add(cut);
            }
        }
    }

    // The violated triples that a client is the first of. Those whose routes pair them in few legs are cheaper to track.
    [MethodImpl(Hot)]
    private List<(int[] Clients, double Merit)> Around(int client)
    {
        List<(int[] Clients, double Merit)> found = [];
        var near = PartnersOf(client);
        foreach (var (second, withSecond) in near)
        {
            var others = PartnersOf(second);
            foreach (var (other, amount) in others)
            {
                together[other] = amount;
            }

            foreach (var (third, withThird) in near)
            {
                if (client < second && second < third && withSecond + withThird + together[third] > 1 + LeastViolation
                    && Count([client, second, third], null) is var (amount, legs) && amount > 1 + LeastViolation)
                {
                    found.Add(([client, second, third], (amount - 1) / Math.Sqrt(legs / amount)));
                }
            }

            foreach (var (other, _) in others)
            {
                together[other] = 0;
            }
        }

        return found;
    }

    [MethodImpl(Hot)]
    private (int Client, double Amount)[] PartnersOf(int client)
    {
        if (partners[client] is { } known)
        {
            return known;
        }

        List<int> met = [];
        foreach (var (_, at, column) in visits[client])
        {
            var first = Math.Max(0, at - LongestSpan);
            foreach (var other in column.Route.AsSpan(first, Math.Min(column.Route.Length, at + LongestSpan + 1) - first))
            {
                if (together[other] == 0)
                {
                    met.Add(other);
                }

                together[other] += column.Amount;
            }
        }

        partners[client] = [.. met.Where(other => other != client && together[other] is > LeastTogether and < 1 - LeastTogether)
            .Select(other => (Client: other, Amount: together[other]))
            .OrderByDescending(partner => partner.Amount).Take(MostPartners)];
        met.ForEach(other => together[other] = 0);
        return partners[client];
    }

    // The amount of the routes that visit two of the clients a few legs apart, and of those legs, which it also collects.
    [MethodImpl(Hot)]
    private (double Amount, double PricingLegs) Count(ReadOnlySpan<int> clients, HashSet<(int, int)>? edges)
    {
        var (amount, legs, open) = (0.0, 0.0, new Visit(-1, 0, null!));
        Span<int> taken = [0, 0, 0];
        while (Earliest(clients, taken) is >= 0 and var which)
        {
            var visit = visits[clients[which]][taken[which]++];
            if (visit.Index != open.Index || visit.At - open.At > LongestSpan)
            {
                open = visit;
                continue;
            }

            (amount, legs) = (amount + visit.Column.Amount, legs + (visit.Column.Amount * (visit.At - open.At)));
            for (var at = open.At; edges is not null && at < visit.At; at++)
            {
                edges.Add(TripleCut.Edge(visit.Column.Route[at], visit.Column.Route[at + 1]));
            }

            open = open with { Index = -1 };
        }

        return (amount, legs);
    }

    // Which client's next visit comes first in the plan, or -1.
    [MethodImpl(Inline)]
    private int Earliest(ReadOnlySpan<int> clients, Span<int> taken)
    {
        var (earliest, least) = (-1, long.MaxValue);
        for (var which = 0; which < clients.Length; which++)
        {
            var list = visits[clients[which]];
            var order = taken[which] < list.Count ? ((long)list[taken[which]].Index << 32) + list[taken[which]].At : long.MaxValue;
            (earliest, least) = order < least ? (which, order) : (earliest, least);
        }

        return earliest;
    }

    private readonly record struct Visit(int Index, int At, Column Column);
}
