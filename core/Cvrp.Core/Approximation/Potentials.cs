namespace Cvrp.Approximation;

/// <summary>The paper's σ_δ: what serving a client adds to the cost of δ-ITP at most.</summary>
internal sealed class Potentials
{
    private readonly double[] sigma;

    public Potentials(Problem problem, Fraction delta)
    {
        sigma = new double[problem.Clients + 1];
        var small = LargestDemandWithin(problem, delta);
        for (var client = 1; client < sigma.Length; client++)
        {
            var (demand, capacity) = (problem.Demand[client], problem.Capacity);
            var d = (double)demand / capacity;
            var share = 2 * demand >= capacity ? 1 : (demand > small ? (2 * d) - delta.Value : d) / (1 - delta.Value);
            sigma[client] = share * R0(problem, client);
        }
    }

    public static Fraction Third { get; } = new(1, 3);

    public double this[int client] => sigma[client];

    /// <summary>The cost of serving a client alone.</summary>
    public static double R0(Problem problem, int client) => problem.Cost(0, client) + problem.Cost(client, 0);

    /// <summary>The demand-weighted radial cost.</summary>
    public static double R1(Problem problem, int client) =>
        Math.Min((double)problem.Demand[client] / problem.Capacity, 0.5) * R0(problem, client);

    /// <summary>The clients whose share of a vehicle is strictly above the threshold, without those that cost nothing.</summary>
    public static int[] ClientsAbove(Problem problem, Fraction threshold)
    {
        var small = LargestDemandWithin(problem, threshold);
        List<int> clients = [];
        for (var client = 1; client <= problem.Clients; client++)
        {
            if (problem.Demand[client] > small && R0(problem, client) > 0)
            {
                clients.Add(client);
            }
        }

        return [.. clients];
    }

    /// <summary>Those of the clients that fit in one vehicle with another of them.</summary>
    public static int[] ThatCanShare(Problem problem, int[] clients)
    {
        var (least, second) = (problem.Capacity, problem.Capacity);
        foreach (var client in clients)
        {
            (least, second) = (Math.Min(least, problem.Demand[client]), Math.Min(second, Math.Max(least, problem.Demand[client])));
        }

        return Array.FindAll(clients, client => Fits(problem.Demand[client]));

        bool Fits(long demand) => demand + (demand == least ? second : least) <= problem.Capacity;
    }

    public double Of(ReadOnlySpan<int> clients)
    {
        var sum = 0.0;
        foreach (var client in clients)
        {
            sum += sigma[client];
        }

        return sum;
    }

    private static long LargestDemandWithin(Problem problem, Fraction share) =>
        (long)((Int128)problem.Capacity * share.Numerator / share.Denominator);
}
