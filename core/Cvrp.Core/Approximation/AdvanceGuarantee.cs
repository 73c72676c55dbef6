using Cvrp.Tours;

namespace Cvrp.Approximation;

/// <summary>
/// The ratio that a run's baseline is proved to meet. It is never the paper's α + 1.659, which needs an ε and an η far
/// smaller than any run can use.
/// </summary>
internal static class AdvanceGuarantee
{
    public static Guarantee Of(Problem problem, TspTour tour, Candidate baseline, Deadline deadline)
    {
        var obstacle = problem switch
        {
            { Vehicles: not null } => "the paper's analysis allows any number of vehicles",
            { RouteCostLimit: not null } => "the paper's analysis allows routes of any length",
            { Distances.HasClosedRoads: true } => "closed roads break the triangle inequality",
            { HasExactDemands: false } => "the demands have too many digits and were rounded up",
            _ when tour.Alpha is null => "the TSP tour has no proved ratio, as when time runs out before it is built",
            _ => null,
        };
        var costs = obstacle is null ? TriangleInequality.Check(problem.Distances, deadline) : Triangles.Unknown;
        obstacle ??= costs switch
        {
            Triangles.Broken => "the costs break the triangle inequality",
            Triangles.CoarselyRounded => "the legs are so short that rounding them can break the triangle inequality materially",
            Triangles.Unknown => "the matrix was too large, or time too short, to check the triangle inequality",
            _ => null,
        };
        if (obstacle is not null)
        {
            return new(null, $"No ratio holds in advance: {obstacle}.");
        }

        var (excess, formula) = baseline switch
        {
            { Algorithm: Algorithm.MatchingSavings, Exact: true } => (1.75, "Matching Savings gives α + 1.75"),
            { Algorithm: Algorithm.RelativeGreedy, Exact: true, Delta: { } delta }
                when (1 / (1 - delta)) + Math.Log(2) is < 2 and var sum =>
                (Math.Ceiling(sum * 1e6) / 1e6, "Relative Greedy gives α + 1/(1 − δ) + ln 2"),
            _ => (2, "δ-ITP gives α + 2, also after any greedy phase"),
        };
        var caveat = costs == Triangles.HoldUpToRounding ? " These costs are metric only up to rounding." : "";
        var reason = $"On metric costs {formula}, with α = {tour.Alpha} from {tour.Method}.{caveat}";
        return new(Math.Round(tour.Alpha!.Value + excess, 6), reason);
    }
}
