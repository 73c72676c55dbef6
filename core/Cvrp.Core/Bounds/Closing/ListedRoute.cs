namespace Cvrp.Bounds.Closing;

/// <summary>A route as the <see cref="ListSolver"/> knows it: a cost from 0 to 2⁵⁵, and the rows that it covers, each once.</summary>
internal readonly record struct ListedRoute(long Cost, int[] Rows);

/// <summary>Between how many routes of a selection cover at least <paramref name="Threshold"/> of some rows, which may repeat.</summary>
internal sealed record ListCut(int[] Rows, int Threshold, int Least, int Most)
{
    /// <summary>The rows must each be covered at most once. Then no two routes can both hold more than half of them.</summary>
    public static ListCut Majority(int[] rows) => new(rows, (rows.Length / 2) + 1, 0, 1);

    /// <summary>The rows must each be covered at most once, and by at least so many routes together.</summary>
    public static ListCut Touching(int[] rows, int leastRoutes) => new(rows, 1, leastRoutes, Math.Max(leastRoutes, rows.Length));
}
