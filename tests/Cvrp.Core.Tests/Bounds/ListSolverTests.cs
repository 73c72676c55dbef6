using Cvrp.Bounds.Closing;

namespace Cvrp.Core.Tests.Bounds;

/// <summary>Random lists have wide gaps, so the solver must cut and branch.</summary>
public sealed class ListSolverTests
{
    private const int Clients = 13;

    // Tiny costs leave no room for rounding a dual, and a huge one among them defeats the simplex method's tolerances.
    [Theory]
    [InlineData(1L, 0L, 120)]
    [InlineData(1L << 34, 0L, 160)]
    [InlineData(1L, 1L << 42, 36)]
    public void It_finds_the_cheapest_selection_and_never_claims_more_on_the_way(long unit, long outlier, int mostRoutes)
    {
        var feasible = 0;
        for (var seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            (int Least, int Most)[] rows =
                [.. Enumerable.Repeat((1, 1), Clients), (random.Next(3), random.Next(1, 5)), (0, random.Next(1, 9))];
            ListedRoute[] routes = [.. Enumerable.Range(0, random.Next(mostRoutes / 2, mostRoutes)).Select(_ => new ListedRoute(
                (unit * random.Next(30)) + (random.Next(10) == 0 ? outlier : 0),
                [.. Enumerable.Range(0, Clients).OrderBy(_ => random.Next()).Take(random.Next(2, 5)), Clients + random.Next(2)]))];
            var (optimum, cheapest) = (Cheapest(routes, rows, new int[rows.Length]), default(long?));
            var solver = new ListSolver(routes, rows, () => long.MaxValue)
            {
                Found = selection => cheapest = selection.Sum(route => routes[route].Cost),
                Proved = bound => Assert.False(bound > optimum, $"seed {seed}"),
            };

            var result = 0L;
            while (!solver.IsDone)
            {
                result = solver.Solve(work: 1, Deadline.Never);
            }

            Assert.Equal((optimum, optimum ?? result), (cheapest, result));
            feasible += optimum is null ? 0 : 1;
        }

        Assert.InRange(feasible, 2, 29);
    }

    [Fact]
    public void It_proves_no_more_than_its_list_is_good_for()
    {
        ListedRoute[] routes = [new(10, [0, 1]), new(10, [1, 2]), new(10, [0, 2]), new(9, [0])];

        Assert.Equal(17, new ListSolver(routes, [(1, 1), (1, 1), (1, 1)], () => 100) { Enough = 17 }.Solve(long.MaxValue, Deadline.Never));
        Assert.Equal(18, new ListSolver(routes, [(1, 1), (1, 1), (1, 1)], () => 18).Solve(long.MaxValue, Deadline.Never));
        Assert.Equal(19, new ListSolver(routes, [(1, 1), (1, 1), (1, 1)], () => 100).Solve(long.MaxValue, Deadline.Never));
    }

    private static long? Cheapest(ListedRoute[] routes, (int Least, int Most)[] rows, int[] counts)
    {
        var next = Array.IndexOf(counts, 0, 0, Clients);
        if (next < 0)
        {
            return counts.Zip(rows).All(row => row.First >= row.Second.Least) ? 0 : null;
        }

        long? best = null;
        var fitting = Array.FindAll(routes, route => Array.TrueForAll(route.Rows, row => counts[row] < rows[row].Most));
        foreach (var (cost, covered) in Array.FindAll(fitting, route => route.Rows.Contains(next)))
        {
            Array.ForEach(covered, row => counts[row]++);
            best = cost + Cheapest(fitting, rows, counts) is { } total && !(best <= total) ? total : best;
            Array.ForEach(covered, row => counts[row]--);
        }

        return best;
    }
}
