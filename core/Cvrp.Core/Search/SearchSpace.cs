namespace Cvrp.Search;

/// <summary>What the search derives from a problem once, in time and memory near linear. Threads share it.</summary>
internal sealed class SearchSpace
{
    private const int SpacingNeighbour = 6;

    public SearchSpace(Problem problem)
    {
        (Problem, Legs, Neighbours) = (problem, new(problem), problem.Neighbours);
        RoundTrip = new float[problem.Clients + 1];
        LocalSpacing = new float[problem.Clients + 1];
        for (var client = 1; client <= problem.Clients; client++)
        {
            RoundTrip[client] = Legs[0, client] + Legs[client, 0];
            LocalSpacing[client] = SpacingAt(client);
        }

        var spacing = problem.Clients == 0 ? 0 : LocalSpacing.Sum(value => (double)value) / problem.Clients;
        Spacing = spacing > 0 ? spacing : 1;
        var gamma = Tune.Get("gamma", 0);
        for (var client = 1; client <= problem.Clients; client++)
        {
            LocalSpacing[client] = (float)Math.Pow(Math.Max(0.05, LocalSpacing[client] / Spacing), gamma);
        }

        LoadPrice = Spacing / Math.Max(1, problem.Demand.Sum() / Math.Max(1.0, problem.Clients));
    }

    public Problem Problem { get; }

    public Legs Legs { get; }

    public NearestNeighbours Neighbours { get; }

    /// <summary>By client: the length of its own trip from the depot and back.</summary>
    public float[] RoundTrip { get; }

    public float[] LocalSpacing { get; }

    /// <summary>The mean distance from a client to its sixth-nearest: the scale of temperatures and penalties.</summary>
    public double Spacing { get; }

    /// <summary>The spacing over the mean demand: the scale of the penalty for a unit of load.</summary>
    public double LoadPrice { get; }

    // Closed roads and shared locations say nothing about the scale.
    private float SpacingAt(int client)
    {
        var (spacing, rank) = (0f, 0);
        foreach (var other in Neighbours[client])
        {
            var length = Math.Min(Legs[client, other], Legs[other, client]);
            if (length >= (float)Problem.ClosedRoadCost || (++rank > SpacingNeighbour && spacing > 0))
            {
                break;
            }

            spacing = length;
        }

        return spacing;
    }
}
