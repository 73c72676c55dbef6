using Cvrp.Approximation;

namespace Cvrp.Core.Tests.Approximation;

/// <summary>A tour with its c_δ, σ_δ and bucket masses.</summary>
internal sealed record PlainTour(int[] Clients, double Cost, double Sigma, double[] Masses)
{
    public static PlainTour[] AllOf(AverageGreedy greedy) =>
        [.. Enumerable.Range(0, greedy.Pool.Count).Select(tour => new PlainTour(
            greedy.Pool[tour].ToArray(),
            greedy.Pool.TruncatedCost(tour),
            greedy.Pool.Sigma(tour),
            greedy.Buckets.Masses(greedy.Pool[tour])))];
}

/// <summary>
/// Algorithm 3 as the paper writes it, with a rescan of all tours in each step: the twin of <see cref="AverageGreedy"/>.
/// </summary>
internal sealed class PlainAverageGreedy(PlainTour[] tours, int nodes, double totalPotential, double[] guess, int copies)
{
    private readonly bool[][] isServed = [.. Enumerable.Range(0, copies).Select(_ => new bool[nodes])];
    private readonly double[] discrepancy = new double[1 + guess.Length];

    /// <summary>D̄: the cost first, then the buckets.</summary>
    public double[] OneSided { get; } = new double[1 + guess.Length];

    /// <summary>One coordinate of u^φ(T).</summary>
    public double Deviation(PlainTour tour, double phi, int coordinate) => coordinate == 0
        ? tour.Cost - (tour.Sigma * phi)
        : tour.Masses[coordinate - 1] - (tour.Sigma / totalPotential * guess[coordinate - 1]);

    /// <summary>The least φ at which the tour's product with D̄ is at most zero; +∞ if there is none.</summary>
    public double PhiOf(PlainTour tour)
    {
        var product = 0.0;
        for (var coordinate = 0; coordinate < OneSided.Length; coordinate++)
        {
            product += OneSided[coordinate] * Deviation(tour, 0, coordinate);
        }

        return product <= 1e-15 * totalPotential * totalPotential ? 0 : product / (OneSided[0] * tour.Sigma);
    }

    /// <summary>The first available tour that allows the least φ; null when all clients are served.</summary>
    public PlainTour? Best()
    {
        var (best, least) = ((PlainTour?)null, 0.0);
        foreach (var tour in tours)
        {
            if (FirstCopyWith(tour) < copies && PhiOf(tour) is var phi && (best is null || phi < least))
            {
                (best, least) = (tour, phi);
            }
        }

        return best;
    }

    /// <summary>The number of copies if it is available in none.</summary>
    public int FirstCopyWith(PlainTour tour)
    {
        var copy = 0;
        while (copy < copies && !IsAvailable(tour, copy))
        {
            copy++;
        }

        return copy;
    }

    public bool IsAvailable(PlainTour tour, int copy)
    {
        foreach (var client in tour.Clients)
        {
            if (isServed[copy][client])
            {
                return false;
            }
        }

        return true;
    }

    public void Take(PlainTour tour, int copy, double phi)
    {
        Array.ForEach(tour.Clients, client => isServed[copy][client] = true);
        for (var coordinate = 0; coordinate < OneSided.Length; coordinate++)
        {
            var sum = discrepancy[coordinate] += Deviation(tour, phi, coordinate);
            OneSided[coordinate] = (coordinate == 0 ? sum : -sum) < 1e-9 * totalPotential ? 0 : sum;
        }
    }

    /// <summary>Runs to the end or to a failure, and returns the φ of each step.</summary>
    public List<double> Run()
    {
        List<double> phis = [];
        while (Best() is { } tour && PhiOf(tour) is var phi and <= 1 + 1e-6)
        {
            Take(tour, FirstCopyWith(tour), phi);
            phis.Add(phi);
        }

        return phis;
    }
}
