namespace Cvrp.Approximation;

/// <summary>
/// The paper's D, the sum of the selected tours' deviations, seen as the one-sided D̄. Values within the noise are zero.
/// </summary>
internal sealed class Discrepancy(Buckets buckets, double[] guess, double totalPotential, double noise)
{
    private readonly double[] masses = new double[guess.Length];
    private double excessCost;
    private double potential;

    /// <summary>D̄_c, at least 0.</summary>
    public double Cost { get; private set; }

    /// <summary>D̄_b for each bucket, at most 0.</summary>
    public double[] Deficits { get; } = new double[guess.Length];

    /// <summary>Σ |D̄_b|.</summary>
    public double Deficit { get; private set; }

    /// <summary>
    /// Σ D̄_b·r̃_b / σ(V_η): the part of a tour's product that depends only on its potential, for each unit of it.
    /// </summary>
    public double Target { get; private set; }

    /// <summary>Adds u^φ(T).</summary>
    public void Add(TourPool pool, int tour, double phi)
    {
        potential += pool.Sigma(tour);
        excessCost += pool.TruncatedCost(tour) - (phi * pool.Sigma(tour));
        foreach (var client in pool[tour])
        {
            if (buckets.Of(client) != Buckets.None)
            {
                masses[buckets.Of(client)] += buckets.Mass(client);
            }
        }

        (Cost, Deficit, Target) = (excessCost < noise ? 0 : excessCost, 0, 0);
        for (var bucket = 0; bucket < guess.Length; bucket++)
        {
            var pace = guess[bucket] / totalPotential;
            var lead = masses[bucket] - (potential * pace);
            Deficits[bucket] = lead > -noise ? 0 : lead;
            (Deficit, Target) = (Deficit - Deficits[bucket], Target + (Deficits[bucket] * pace));
        }
    }
}
