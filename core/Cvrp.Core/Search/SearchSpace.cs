namespace Cvrp.Search;

/// <summary>What the search derives from a problem once, in time and memory near linear. Threads share it.</summary>
internal sealed class SearchSpace
{
    // A client's spacing is the distance to its sixth-nearest.
    private const int SpacingNeighbour = 6;

    // How far a client's heat follows its own spacing rather than the mean, and the least spacing that it follows.
    private const double Locality = 0.75;
    private const double LeastSpacing = 0.05;

    // The standard deviation of the demands over their mean, from which they count as uneven.
    private const double UnevenDemands = 0.4;

    // Below this mean, even the least overload is a whole client's.
    private const double FineDemands = 3;

    private const double ShortcutShare = 0.1;

    // Beside the usual distance to a neighbour, such a leg stands for "no road", or leads to another region.
    private const double FarLeg = 1e5;

    // In spacings: single precision still tells the places of a client apart beside the first, and double beside the second.
    private const double LongestQuickLeg = 1 << 15;
    private const double Ceiling = 1 << 22;

    public SearchSpace(Problem problem)
    {
        (Problem, Neighbours) = (problem, problem.Neighbours);
        int[] nodes = [.. Enumerable.Range(0, problem.Clients + 1)];
        var far = FarLeg * UsualGap();
        var spacings = Array.ConvertAll(nodes, node => node == 0 ? 0 : SpacingAt(node, far));
        Spacing = spacings.Sum() > 0 ? spacings.Sum() / problem.Clients : 1;
        Legs = Legs.Quick(problem, Ceiling * Spacing);
        RoundTrip = Array.ConvertAll(nodes, node => Legs[0, node] + Legs[node, 0]);
        Heat = Array.ConvertAll(spacings, own => (float)(Spacing * Math.Pow(Math.Max(LeastSpacing, own / Spacing), Locality)));
        HasShortcuts = nodes.Skip(1).Count(LiesOnShortcut) > ShortcutShare * problem.Clients;

        MeanDemand = Math.Max(1, (double)problem.Demand.Sum() / problem.Clients);
        var closedRoad = problem.HasClosedRoads ? problem.ClosedRoadCost : 0;
        Prohibitive = 100 * ((Ceiling * Spacing) + problem.Distances.Longest + problem.VehicleCost + closedRoad);
        var variance = problem.Demand.Skip(1).Average(demand => (demand - MeanDemand) * (demand - MeanDemand));
        HasUnevenDemands = MeanDemand >= FineDemands && Math.Sqrt(variance) > UnevenDemands * MeanDemand;
        Bulk = Array.ConvertAll(problem.Demand, demand => HasUnevenDemands && demand > MeanDemand ? demand : 0);
    }

    public Problem Problem { get; }

    public Legs Legs { get; }

    public NearestNeighbours Neighbours { get; }

    /// <summary>By client: the length of its own trip from the depot and back.</summary>
    public float[] RoundTrip { get; }

    /// <summary>By client: the scale of the temperature for moves around it, so that towns and countryside freeze together.</summary>
    public float[] Heat { get; }

    /// <summary>The mean of the clients' spacings.</summary>
    public double Spacing { get; }

    /// <summary>Far more than any move can save.</summary>
    public double Prohibitive { get; }

    public double MeanDemand { get; }

    /// <summary>Clients with similar demands swap freely between full routes; then a detour through overloads only costs time.</summary>
    public bool HasUnevenDemands { get; }

    /// <summary>By client: its demand if that is one of the larger among uneven ones, and otherwise 0.</summary>
    public long[] Bulk { get; }

    /// <summary>Whether many clients lie on a way that is clearly shorter than the direct leg, so that inserting one can save.</summary>
    public bool HasShortcuts { get; }

    /// <summary>The quick legs, unless these routes take legs that are too long for them, or a vehicle is worth such a leg.</summary>
    public Legs LegsFor(int[][] routes)
    {
        var quickest = LongestQuickLeg * Spacing;
        var hasLongLegs = Math.Min(Problem.Distances.Longest, Problem.LongestLeg) > quickest;
        var needsExact = Problem.VehicleCost > quickest ? hasLongLegs || Problem.HasClosedRoads : hasLongLegs && Array.Exists(routes, TakesOne);
        return needsExact ? Legs.Exact(Problem) : Legs;

        bool TakesOne(int[] route) => route.Append(0).Zip(route.Prepend(0), (to, from) => Legs[from, to]).Max() > quickest;
    }

    private bool LiesOnShortcut(int client) => Problem.Distances.Metric is null && Neighbours[client] is [var one, var other, ..]
        && (IsShortcut(one, client, other) || IsShortcut(other, client, one));

    private bool IsShortcut(int from, int via, int to) => Legs[from, to] > 1.2 * (Legs[from, via] + Legs[via, to]);

    private double Gap(int client, int other) => Math.Min(Problem.Leg(client, other), Problem.Leg(other, client));

    // The median distance to the nearest neighbour at another address.
    private double UsualGap()
    {
        List<double> gaps = [];
        for (var client = 1; client <= Problem.Clients; client++)
        {
            foreach (var other in Neighbours[client])
            {
                if (Gap(client, other) is > 0 and < double.PositiveInfinity and var gap)
                {
                    gaps.Add(gap);
                    break;
                }
            }
        }

        gaps.Sort();
        return gaps.Count > 0 ? gaps[gaps.Count / 2] : Limits.Magnitude;
    }

    // Closed roads, far regions and shared locations say nothing about the scale.
    private double SpacingAt(int client, double far)
    {
        var (spacing, rank) = (0.0, 0);
        foreach (var other in Neighbours[client])
        {
            if (Gap(client, other) is var gap && (gap >= far || (++rank > SpacingNeighbour && spacing > 0)))
            {
                break;
            }

            spacing = gap;
        }

        // With all neighbours at one address, take the spacing that evenly spread clients would have.
        return spacing > 0 || Gap(client, 0) >= far ? spacing : 2 * Gap(client, 0) / Math.Sqrt(Problem.Clients);
    }
}
