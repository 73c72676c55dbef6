namespace Cvrp.Approximation;

/// <summary>The candidate tours of one δ, which do not depend on ε. They are listed on first use, once, whatever the threads.</summary>
internal sealed class SharedPool(Problem problem, SolveOptions options, Fraction delta)
{
    private readonly Lock listing = new();
    private TourPool? pool;

    public Fraction Delta => delta;

    /// <summary>Null if time ran out.</summary>
    public TourPool? Get(Deadline deadline)
    {
        lock (listing)
        {
            return pool ??= TourEnumeration.Build(problem, delta, options.EtaOrDefault, options.Algorithm, deadline);
        }
    }
}
