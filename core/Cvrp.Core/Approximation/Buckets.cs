using System.Numerics;

namespace Cvrp.Approximation;

/// <summary>Divides the clients above 1/3 by demand into ⌈ε^(-1/3)⌉ buckets, counted from 0. The borders are exact.</summary>
internal sealed class Buckets
{
    public const int None = -1;

    private readonly int[] bucketOf;
    private readonly double[] massOf;

    public Buckets(Problem problem, Fraction epsilon)
    {
        while ((Int128)Count * Count * Count * epsilon.Numerator < epsilon.Denominator)
        {
            Count++;
        }

        var largestDemands = new long[Count];
        for (var bucket = 0; bucket < Count; bucket++)
        {
            largestDemands[bucket] = LargestDemand(bucket + 1, problem.Capacity, epsilon);
        }

        (bucketOf, massOf) = (new int[problem.Clients + 1], new double[problem.Clients + 1]);
        Array.Fill(bucketOf, None);
        var large = Potentials.ClientsAbove(problem, Potentials.Third);
        foreach (var client in large)
        {
            bucketOf[client] = largestDemands.AsSpan().IndexOfAnyInRange(problem.Demand[client], long.MaxValue);
            massOf[client] = Potentials.R0(problem, client);
        }

        (WholeMasses, SharingMasses) = (Masses(large), Masses(Potentials.ThatCanShare(problem, large)));
    }

    public int Count { get; }

    /// <summary>r_b(V).</summary>
    public double[] WholeMasses { get; }

    /// <summary>r_b of the clients that fit with another large one. All others are single in every plan.</summary>
    public double[] SharingMasses { get; }

    /// <summary><see cref="None"/> for a client of at most 1/3.</summary>
    public int Of(int client) => bucketOf[client];

    /// <summary>What the client adds to its bucket's mass.</summary>
    public double Mass(int client) => massOf[client];

    /// <summary>The paper's r_b for every b.</summary>
    public double[] Masses(ReadOnlySpan<int> clients)
    {
        var masses = new double[Count];
        foreach (var client in clients)
        {
            if (bucketOf[client] != None)
            {
                masses[bucketOf[client]] += massOf[client];
            }
        }

        return masses;
    }

    // The greatest demand with d ≤ 1/3 + b·(2/3)·ε^(1/3), which is (3d − 1)³ ≤ (2b)³·ε.
    private static long LargestDemand(int b, long capacity, Fraction epsilon)
    {
        var limit = BigInteger.Pow((BigInteger)(2 * b) * capacity, 3) * epsilon.Numerator;
        var (inside, outside) = (0L, capacity + 1);
        while (outside - inside > 1)
        {
            var middle = (inside + outside) / 2;
            var isInside = BigInteger.Pow((3 * middle) - capacity, 3) * epsilon.Denominator <= limit;
            (inside, outside) = isInside ? (middle, outside) : (inside, middle);
        }

        return inside;
    }
}
