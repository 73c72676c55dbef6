namespace Cvrp.Search;

/// <summary>What the search derives from a problem once, in time and memory near linear. Threads share it.</summary>
internal sealed class SearchSpace
{
    // A client's spacing is the distance to its sixth-nearest.
    private const int SpacingNeighbour = 6;

    // The least share of the mean spacing that a client's heat follows.
    private const double LeastSpacing = 0.05;

    // Below this mean, even the least overload is a whole client's.
    private const double FineDemands = 3;

    private const double ShortcutShare = 0.1;

    // Of plain moves with their exchanges, as a share of the speed that rounds are planned by.
    private const double PlainSpeed = 0.75;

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
        Fleet = problem.Rules is { } rules ? new(rules, Spacing, Ceiling * Spacing) : null;
        Legs = Fleet?.Legs ?? Legs.Quick(problem, Ceiling * Spacing);
        Frames = Fleet?.Frames ?? [new(0, 0, problem.Capacity, 1, problem.VehicleCost)];
        (Demand, Size) = (Fleet?.PricedDemand ?? problem.Demand, Fleet?.Size ?? problem.Demand);
        (CostPerLength, MovesPerSecond) = (Fleet?.CostPerLength ?? 1, Round.MovesPerSecond * (Fleet?.RelativeSpeed ?? PlainSpeed));
        IsReversible = problem.IsSymmetric && Fleet?.HasDirection != true;
        RoundTrip = Array.ConvertAll(nodes, node => Fleet?.RoundTrip(node) ?? Legs[0, node] + Legs[node, 0]);
        var isMixed = Array.Exists(Frames, frame => frame.Capacity != Frames[0].Capacity);
        MeanHeat = CostPerLength * Spacing * (Fleet?.HasWindows == true ? Tuning.HeatOfWindows : isMixed ? Tuning.HeatOfKinds : 1);
        Heat = Array.ConvertAll(spacings, own => (float)(MeanHeat * Math.Pow(Math.Max(LeastSpacing, own / Spacing), Tuning.Locality)));
        HasShortcuts = Array.FindAll(nodes[1..], LiesOnShortcut).Length > ShortcutShare * problem.Clients;

        MeanDemand = Math.Max(1, (double)Demand.Sum() / Math.Max(1, problem.Clients));
        var closedRoad = problem.HasClosedRoads ? problem.ClosedRoadCost : 0;
        Prohibitive = (100 * ((Ceiling * Spacing) + problem.Distances.Longest + problem.VehicleCost + closedRoad))
            + (1e12 * (Fleet?.Dear ?? 0));
        var variance = nodes[1..].Sum(client => Math.Pow(Demand[client] - MeanDemand, 2)) / Math.Max(1, problem.Clients);
        HasUnevenDemands = MeanDemand >= FineDemands && (isMixed || Math.Sqrt(variance) > Tuning.UnevenDemands * MeanDemand);
        Bulk = Array.ConvertAll(Demand, demand => HasUnevenDemands && demand > MeanDemand ? demand : 0);
    }

    public Problem Problem { get; }

    public Legs Legs { get; }

    /// <summary>Null for a plain problem.</summary>
    public FleetSpace? Fleet { get; }

    /// <summary>By kind.</summary>
    public RouteFrame[] Frames { get; }

    /// <summary>By node: the demand for which overload has a price. Zero where the load is a hard rule.</summary>
    public long[] Demand { get; }

    /// <summary>By node: how much room it takes, for inserting large ones first.</summary>
    public long[] Size { get; }

    /// <summary>About what a unit of length costs.</summary>
    public double CostPerLength { get; }

    /// <summary>A rough estimate for one core.</summary>
    public double MovesPerSecond { get; }

    /// <summary>Whether a stretch of a route is as good backwards.</summary>
    public bool IsReversible { get; }

    public NearestNeighbours Neighbours { get; }

    /// <summary>By client: the length of its own trip from the depot and back.</summary>
    public float[] RoundTrip { get; }

    /// <summary>By client: the scale of the temperature for moves around it, so that towns and countryside freeze together.</summary>
    public float[] Heat { get; }

    /// <summary>The same for a client of mean spacing.</summary>
    public double MeanHeat { get; }

    /// <summary>The mean of the clients' spacings.</summary>
    public double Spacing { get; }

    /// <summary>Far more than any move can save.</summary>
    public double Prohibitive { get; }

    public double MeanDemand { get; }

    /// <summary>Similar demands swap freely between full vehicles of one size; then a detour through overloads only costs time.</summary>
    public bool HasUnevenDemands { get; }

    /// <summary>By client: its demand if that is one of the larger among uneven ones, and otherwise 0.</summary>
    public long[] Bulk { get; }

    /// <summary>Whether many clients lie on a way that is clearly shorter than the direct leg, so that inserting one can save.</summary>
    public bool HasShortcuts { get; }

    /// <summary>The quick legs, unless these routes take legs that are too long for them, or a vehicle is worth such a leg.</summary>
    public Legs LegsFor(Duty[] routes)
    {
        var quickest = LongestQuickLeg * Spacing;
        var hasLongLegs = Math.Min(Problem.Distances.Longest, Problem.LongestLeg) > quickest;
        var needsExact = Problem.VehicleCost > quickest
            ? hasLongLegs || Problem.HasClosedRoads
            : hasLongLegs && Array.Exists(routes, TakesOne);
        return needsExact && Fleet is null ? Legs.Exact(Problem) : Legs;

        bool TakesOne(Duty route) => route.Nodes.Append(0).Zip(route.Nodes.Prepend(0), (to, from) => Legs[from, to]).Max() > quickest;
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
