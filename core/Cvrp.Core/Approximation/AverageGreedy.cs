namespace Cvrp.Approximation;

/// <summary>One selection S_t, by its number in the pool, with the copy that it serves and its cost density φ_t.</summary>
internal readonly record struct GreedyStep(int Copy, int Tour, double Phi);

/// <summary>One run of Average Greedy. Without a bucket deficit at any step, every smaller guess gives the same run.</summary>
internal sealed record Instantiation(List<GreedyStep> Steps, bool HasFailed, bool HadDeficit);

/// <summary>The greedy phase of Algorithm 3 at one δ, on all instance copies together. Immutable, so threads share it.</summary>
internal sealed class AverageGreedy
{
    // Rounding errors: of a discrepancy against σ(V_η), of a product against its weights, and of φ against 1.
    private const double DiscrepancyNoise = 1e-9;
    private const double ProductNoise = 1e-13;
    private const double LargestPhi = 1 + 1e-6;

    // The steps of a run, and the 64-bit words of its availability.
    private const long MostCells = 8_000_000;

    private readonly CandidateIndex index;
    private readonly int clients;

    /// <exception cref="InputException">The copies would take too much memory.</exception>
    public AverageGreedy(Problem problem, TourPool pool, Buckets buckets, Fraction epsilon, int? copies)
    {
        (Pool, Buckets, index) = (pool, buckets, new(pool, buckets, problem.Clients));
        (clients, TotalPotential, var needed) = Survey(problem, pool, epsilon);
        var most = Math.Min(SolveOptions.MostCopies, MostCells / Math.Max(1, clients + index.Blocks));
        Copies = (copies ?? needed) <= most ? copies ?? (int)needed : throw new InputException(copies is null
            ? $"The option epsilon is {epsilon}, which needs {needed} copies where {most} fit. Raise it, or set copies."
            : $"The option copies is {copies}; at most {most} copies of this instance fit.");
    }

    public TourPool Pool { get; }

    public Buckets Buckets { get; }

    public int Copies { get; }

    /// <summary>σ_δ(V_η) of one copy.</summary>
    public double TotalPotential { get; }

    /// <summary>From sizes alone, with constants of the order that a current core needs.</summary>
    public double SecondsPerRun => 1e-6 + (Copies * ((Pool.Count * 3e-9) + (clients * (5e-7 + (Copies * 5e-9)))));

    /// <summary>Lists the tours on V_η. Null if time ran out.</summary>
    /// <exception cref="InputException">The copies would take too much memory.</exception>
    public static AverageGreedy? Build(Problem problem, SolveOptions options, Fraction delta, Buckets buckets, Deadline deadline) =>
        TourEnumeration.Build(problem, delta, options.EtaOrDefault, options.Algorithm, deadline) is { } pool
            ? new(problem, pool, buckets, options.EpsilonOrDefault, options.Copies)
            : null;

    /// <summary>Runs with one copy's guessed bucket masses. Null if time ran out.</summary>
    public Instantiation? Run(double[] guess, Deadline deadline)
    {
        var availability = index.NewAvailability(Copies);
        Discrepancy discrepancy = new(Buckets, guess, TotalPotential, DiscrepancyNoise * TotalPotential);
        List<GreedyStep> steps = [];
        var hadDeficit = false;
        for (var waiting = clients * Copies; waiting > 0;)
        {
            if (steps.Count % 64 == 0 && deadline.HasPassed)
            {
                return null;
            }

            // ⟨D̄, u^φ(T)⟩ / σ(T) = score(T) − target − φ·D̄_c, so the tour of least score allows the least φ.
            var floor = discrepancy.Target + (ProductNoise * discrepancy.Deficit);
            var choice = index.Choose(discrepancy.Cost, discrepancy.Deficits, floor, availability);
            var phi = choice.Score <= floor ? 0 : (choice.Score - discrepancy.Target) / discrepancy.Cost;
            hadDeficit |= discrepancy.Deficit > 0;

            // With D̄_c = 0 no φ may exist, and by the Greedy Rule a correct guess never needs one above 1.
            if (phi > LargestPhi)
            {
                return new(steps, HasFailed: true, hadDeficit);
            }

            steps.Add(new(index.Take(choice.Tour, availability), choice.Tour, phi));
            discrepancy.Add(Pool, choice.Tour, phi);
            waiting -= Pool[choice.Tour].Length;
        }

        return new(steps, HasFailed: false, hadDeficit);
    }

    /// <summary>Each copy's tours that are not dissolved, in the pool's order so that equal copies look equal.</summary>
    public int[][][] KeptTours(Instantiation run)
    {
        var kept = new List<int>[Copies];
        for (var copy = 0; copy < Copies; copy++)
        {
            kept[copy] = [];
        }

        foreach (var step in run.Steps)
        {
            if (Pool.IsWorthKeeping(step.Tour))
            {
                kept[step.Copy].Add(step.Tour);
            }
        }

        Array.ForEach(kept, tours => tours.Sort());
        return Array.ConvertAll(kept, tours => Array.ConvertAll(tours.ToArray(), tour => Pool[tour].ToArray()));
    }

    // The analysis needs R₁(T) ≤ ε·R₁ of all copies for each tour that can be selected.
    private static (int Clients, double Potential, long Copies) Survey(Problem problem, TourPool pool, Fraction epsilon)
    {
        var (radial, clients, potential, whole, largest) = (new double[problem.Clients + 1], 0, 0.0, 0.0, 0.0);
        for (var tour = 0; tour < pool.Count; tour++)
        {
            if (pool[tour] is [var client])
            {
                radial[client] = Potentials.R1(problem, client);
                (clients, potential, whole) = (clients + 1, potential + pool.Sigma(tour), whole + radial[client]);
            }
        }

        for (var tour = 0; tour < pool.Count; tour++)
        {
            var sum = 0.0;
            foreach (var client in pool[tour])
            {
                sum += radial[client];
            }

            largest = Math.Max(largest, sum);
        }

        return (clients, potential, whole > 0 ? (long)Math.Ceiling(largest / (epsilon.Value * whole) * (1 - ProductNoise)) : 1);
    }
}
