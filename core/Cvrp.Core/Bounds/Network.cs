namespace Cvrp.Bounds;

/// <summary>
/// A problem as the Lagrangian bounds see it. Costs are whole ticks, rounded down, so that a bound is added up without
/// error. Located clients are renumbered, so that each block of <see cref="Lanes"/> nodes lies close together.
/// </summary>
internal sealed class Network
{
    public const int Lanes = Vectors.Width.MostLanes;

    /// <summary>Dearer legs count as this, which keeps the sum of a few within 32 bits.</summary>
    public const int MostTicks = 1 << 28;

    /// <summary>Listed routes are costed more finely, so that rounding takes next to nothing from a proof.</summary>
    public const long FineTicksPerTick = 1 << 16;

    private const int BitsForLongestTrip = 22;

    private readonly int[] original;
    private readonly int[] renumbered;
    private readonly int fewestVehicles;

    public Network(Problem problem, RoundTrips trips, Deadline deadline)
    {
        (Problem, Count) = (problem, problem.Clients + 1);
        original = [.. Enumerable.Range(0, Count)];
        if (problem.Distances.Points is { } points)
        {
            Cluster(points, 1, Count, new double[Count], deadline);
        }

        renumbered = new int[Count];
        for (var node = 0; node < Count; node++)
        {
            renumbered[original[node]] = node;
        }

        // A power of two, so that scaling loses nothing.
        var longestTrip = Math.Max(trips.Costs.Max(), problem.Distances.IsInteger ? 1 : 0);
        TicksPerUnit = Math.ScaleB(1, BitsForLongestTrip - (longestTrip > 0 ? Math.Max(Math.ILogB(longestTrip), -900) : 0));
        var burden = Burden.Of(problem, trips);
        Burden = burden with { Demand = Array.ConvertAll(original, node => burden.Demand[node]) };
        RoundTrip = Array.ConvertAll(original, node => trips.Costs[node] * TicksPerUnit);
        fewestVehicles = Math.Max(FewestVehicles.ByDemand(problem), Burden.VehiclesFor(Demand.Sum()));
    }

    public Problem Problem { get; }

    /// <summary>The number of nodes, with the depot as node 0.</summary>
    public int Count { get; }

    /// <summary>The number of nodes, rounded up to whole blocks.</summary>
    public int Width => (Count + Lanes - 1) / Lanes * Lanes;

    public double TicksPerUnit { get; }

    public double FineTicksPerUnit => TicksPerUnit * FineTicksPerTick;

    public Burden Burden { get; }

    public long[] Demand => Burden.Demand;

    public long Capacity => Burden.Capacity;

    /// <summary>About what it takes to reach each node and come back, in ticks.</summary>
    public double[] RoundTrip { get; }

    /// <summary>About how many clients a full vehicle serves.</summary>
    public int ClientsPerRoute => Problem.Clients / fewestVehicles;

    /// <summary>Between what the number of routes lies, in any plan that costs no less than a bound.</summary>
    public (int Fewest, int Most) Vehicles(LowerBound bound)
    {
        var most = Math.Min(Problem.Vehicles ?? int.MaxValue, Problem.Clients);
        return (Math.Min(most, Math.Max(fewestVehicles, FewestVehicles.ByLength(Problem, bound.Value))), most);
    }

    public int Leg(int from, int to) => (int)Math.Min(Problem.Cost(original[from], original[to]) * TicksPerUnit, MostTicks);

    /// <summary>In fine ticks, rounded down, and so no less than <see cref="Leg"/>. -1 for a closed road.</summary>
    public long FineLeg(int from, int to) => double.IsInfinity(Problem.Leg(original[from], original[to])) ? -1
        : (long)Math.Min(Problem.Cost(original[from], original[to]) * FineTicksPerUnit, MostTicks * FineTicksPerTick);

    /// <summary>The problem's number for a node.</summary>
    public int Original(int node) => original[node];

    /// <summary>The node for a client of the problem.</summary>
    public int NodeOf(int client) => renumbered[client];

    /// <summary>The leg in its cheaper direction.</summary>
    public int Edge(int a, int b) => Problem.IsSymmetric ? Leg(a, b) : Math.Min(Leg(a, b), Leg(b, a));

    public Point PointOf(int node) => Problem.Distances.Points![original[node]];

    /// <summary>At most so many other clients, nearest first.</summary>
    public int[] Nearest(int client, int most)
    {
        var nearest = Problem.Neighbours[original[client]];
        return Array.ConvertAll(nearest[..Math.Min(most, nearest.Length)].ToArray(), other => renumbered[other]);
    }

    // Halves the range along its widest axis, at the border of a block, or of a block of blocks.
    private void Cluster(Point[] points, int start, int end, double[] keys, Deadline deadline)
    {
        var unit = end - start > Lanes * Lanes ? Lanes * Lanes : Lanes;
        var middle = ((start / unit) + ((end + unit - 1) / unit)) / 2 * unit;
        if (middle <= start || deadline.HasPassed)
        {
            return;
        }

        var axis = Enumerable.Range(0, 3).MaxBy(candidate => Extent(points, original.AsSpan(start..end), candidate));
        for (var at = start; at < end; at++)
        {
            keys[at] = points[original[at]][axis];
        }

        Array.Sort(keys, original, start, end - start);
        Cluster(points, start, middle, keys, deadline);
        Cluster(points, middle, end, keys, deadline);
    }

    private static double Extent(Point[] points, ReadOnlySpan<int> nodes, int axis)
    {
        var (low, high) = (double.MaxValue, double.MinValue);
        foreach (var node in nodes)
        {
            var value = points[node][axis];
            (low, high) = (value < low ? value : low, value > high ? value : high);
        }

        return high - low;
    }
}
