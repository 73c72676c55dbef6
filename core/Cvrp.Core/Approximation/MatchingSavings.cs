using Cvrp.Tours;

namespace Cvrp.Approximation;

/// <summary>Algorithm 2 before its δ-ITP: the pairs of clients above 1/3 that together save the most against σ_1/3.</summary>
internal sealed record MatchingSavings(int[][] Pairs, double Savings, bool IsExact)
{
    // Exactness takes a look at every pair. Beyond this many clients, near neighbours are paired greedily.
    private const int MostClientsForExactMatching = 4000;

    public static MatchingSavings Find(Problem problem, Deadline deadline)
    {
        Potentials sigma = new(problem, Potentials.Third);
        var clients = Potentials.ThatCanShare(problem, Potentials.ClientsAbove(problem, Potentials.Third));
        var (outward, homeward) = (new double[clients.Length], new double[clients.Length]);
        for (var index = 0; index < clients.Length; index++)
        {
            (outward[index], homeward[index]) = (problem.Cost(0, clients[index]), problem.Cost(clients[index], 0));
        }

        var isFree = problem.LengthLimit is null && !problem.HasClosedRoads;
        var seeds = new SubsetNeighbours(problem, clients, deadline).Edges(most: 10, Saving);
        var matching = clients.Length <= MostClientsForExactMatching
            ? WeightedMatching.Exact(clients.Length, Saving, seeds, isPerfect: false, deadline)
            : WeightedMatching.Greedy(clients.Length, seeds);
        List<int[]> pairs = [];
        var savings = 0.0;
        for (var a = 0; a < clients.Length; a++)
        {
            if (matching.Mate[a] is var b && a < b)
            {
                pairs.Add(Pair(a, b));
                savings += Saving(a, b);
            }
        }

        return new([.. pairs], savings, matching.IsExact);

        double Cost(int a, int b) => outward[a] + homeward[b] + problem.Cost(clients[a], clients[b]);

        int[] Pair(int a, int b) => Cost(a, b) <= Cost(b, a) ? [clients[a], clients[b]] : [clients[b], clients[a]];

        double Saving(int a, int b)
        {
            if (problem.Demand[clients[a]] + problem.Demand[clients[b]] > problem.Capacity)
            {
                return double.NegativeInfinity;
            }

            var cost = problem.IsSymmetric ? Cost(a, b) : Math.Min(Cost(a, b), Cost(b, a));
            var saving = sigma[clients[a]] + sigma[clients[b]] - cost;
            return saving > 0 && (isFree || problem.IsFeasible(Pair(a, b))) ? saving : double.NegativeInfinity;
        }
    }
}
