using Cvrp.Tours;

namespace Cvrp.Approximation;

/// <summary>
/// The ratio that a run's plan is proved to meet. It is never the paper's α + 1.659, which needs an ε and an η far
/// smaller than any run can use.
/// </summary>
/// <param name="Claim">The ratio and its reason.</param>
/// <param name="MostCost">On rounded costs, the dearest plan for which a lower bound confirms the ratio. Otherwise null.</param>
internal sealed record AdvanceGuarantee(Guarantee Claim, double? MostCost)
{
    public const string OtherRules = "the paper's analysis knows one depot, one capacity, no other rule and no aim but cost";

    public static AdvanceGuarantee Of(Problem problem, TspTour tour, Candidate baseline, Deadline deadline)
    {
        var obstacle = problem switch
        {
            { Rules: not null } => OtherRules,
            { Vehicles: not null } => "the paper's analysis allows any number of vehicles",
            { LengthLimit: not null } => "the paper's analysis allows routes of any length",
            { Distances.HasClosedRoads: true } => "closed roads break the triangle inequality",
            { HasExactDemands: false } => "the demands have too many digits and were rounded up",
            _ when tour.Alpha is null => "the TSP tour has no proved ratio, as when time runs out before it is built",
            _ => null,
        };
        var costs = obstacle is null ? TriangleInequality.Check(problem.Distances, deadline) : Triangles.Unknown;
        obstacle ??= costs switch
        {
            Triangles.Broken => "the costs break the triangle inequality",
            Triangles.Unknown => "the matrix was too large, or time too short, to check the triangle inequality",
            _ => null,
        };
        if (obstacle is not null)
        {
            return new(None(obstacle), null);
        }

        var (excess, formula) = ExcessOverAlpha(baseline);
        var ratio = Math.Round(tour.Alpha!.Value + excess, 6);
        var reason = $"On metric costs {formula}, with α = {tour.Alpha} from {tour.Method}.";
        if (costs == Triangles.Hold)
        {
            return new(new(ratio, reason), null);
        }

        // Rounding errs on every leg, which can add up to any multiple of the optimum, so the paper's proof does not apply.
        var mostCost = ratio * FloorOnRoundedCosts(problem, tour, enough: baseline.Cost!.Value / ratio, deadline);
        return baseline.Cost > mostCost && TriangleInequality.Scan(problem.Distances, deadline) == Triangles.Hold
            ? new(new(ratio, reason), null)
            : new(new(ratio, $"{reason} These costs are metric only up to rounding; a lower bound confirms the ratio."), mostCost);
    }

    /// <summary>What the paper's plan of this cost may claim.</summary>
    public Guarantee For(double cost) =>
        cost > MostCost ? None("rounding can break the triangle inequality, and no quick lower bound confirms the ratio") : Claim;

    private static Guarantee None(string obstacle) => new(null, $"No ratio holds in advance: {obstacle}.");

    private static (double Excess, string Formula) ExcessOverAlpha(Candidate baseline) => baseline switch
    {
        { Algorithm: Algorithm.MatchingSavings, Exact: true } => (1.75, "Matching Savings gives α + 1.75"),
        { Algorithm: Algorithm.RelativeGreedy, Exact: true, Delta: { } delta }
            when (1 / (1 - delta)) + Math.Log(2) is < 2 and var sum =>
            (Math.Ceiling(sum * 1e6) / 1e6, "Relative Greedy gives α + 1/(1 − δ) + ln 2"),
        _ => (2, "δ-ITP gives α + 2, also after any greedy phase"),
    };

    // Skipping a client adds at most 1, so a route of k clients costs at least R₀ − k for each of them. And every plan
    // spans the nodes, but the tree takes longer to find.
    private static double FloorOnRoundedCosts(Problem problem, TspTour tour, double enough, Deadline deadline)
    {
        var radial = Enumerable.Range(1, problem.Clients)
            .Sum(client => ((double)problem.Demand[client] / problem.Capacity * Potentials.R0(problem, client)) - 1);
        return radial < enough && SpanningTree.Find(problem, tour.Clients, deadline) is { } tree
            ? Math.Max(radial, SpanningTree.FloorOnPlans(problem, tree))
            : radial;
    }
}
