using Cvrp.Tours;
using Google.OrTools.Sat;

namespace Cvrp.Core.Tests.Tours;

public class MatchingTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_blossom_matching_weighs_as_much_as_brute_force_finds(bool isPerfect)
    {
        for (var seed = 0; seed < 1500; seed++)
        {
            var weights = Graph(seed, isPerfect ? 2 * (seed % 8) : seed % 15, isPerfect);
            var best = new double[1 << weights.Length];
            for (var set = 1; set < best.Length; set++)
            {
                var first = int.TrailingZeroCount(set);
                best[set] = isPerfect ? double.NegativeInfinity : best[set ^ (1 << first)];
                for (var other = first + 1; other < weights.Length; other++)
                {
                    best[set] = (set >> other & 1) == 0
                        ? best[set]
                        : Math.Max(best[set], weights[first][other] + best[set ^ (1 << first) ^ (1 << other)]);
                }
            }

            Assert.Equal(best[^1], Matched(weights, isPerfect));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_blossom_matching_weighs_as_much_as_cp_sat_finds(bool isPerfect)
    {
        for (var seed = 0; seed < 9; seed++)
        {
            var weights = Graph(seed, 40, isPerfect);
            CpModel model = new();
            var edges = (from a in Enumerable.Range(0, weights.Length)
                         from b in Enumerable.Range(0, a)
                         where double.IsFinite(weights[a][b])
                         select (A: a, B: b, IsUsed: model.NewBoolVar(""))).ToList();
            for (var vertex = 0; vertex < weights.Length; vertex++)
            {
                var degree = LinearExpr.Sum(edges.Where(edge => edge.A == vertex || edge.B == vertex).Select(edge => edge.IsUsed));
                model.AddLinearConstraint(degree, isPerfect ? 1 : 0, 1);
            }

            model.Maximize(LinearExpr.WeightedSum(
                edges.Select(edge => edge.IsUsed), edges.Select(edge => (long)weights[edge.A][edge.B])));
            using CpSolver solver = new() { StringParameters = "num_workers:1 linearization_level:2 cp_model_presolve:false" };
            Assert.Equal(CpSolverStatus.Optimal, solver.Solve(model));
            Assert.Equal(solver.ObjectiveValue, Matched(weights, isPerfect), 1e-6);
        }
    }

    [Fact]
    public void On_large_graphs_the_weight_does_not_depend_on_the_order_of_the_vertices_or_on_the_scale()
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var weights = Graph(seed, 300, isPerfect: seed % 2 == 0);
            var scale = Math.ScaleB(1, seed < 6 ? -40 : 40);
            double[][] mirrored =
                [.. Enumerable.Reverse(weights).Select(row => Enumerable.Reverse(row).Select(weight => weight * scale).ToArray())];
            Assert.Equal(Matched(weights, seed % 2 == 0) * scale, Matched(mirrored, seed % 2 == 0));
        }
    }

    // Three kinds: points in the plane, which nest blossoms; few distinct weights, which tie; and sparse random weights.
    private static double[][] Graph(int seed, int vertices, bool isPerfect)
    {
        Random random = new(seed);
        var points = Enumerable.Range(0, vertices).Select(_ => (X: random.Next(300), Y: random.Next(300))).ToArray();
        var weights = Array.ConvertAll(points, _ => new double[vertices]);
        for (var a = 0; a < vertices; a++)
        {
            for (var b = 0; b < a; b++)
            {
                weights[a][b] = weights[b][a] = (seed % 3) switch
                {
                    0 => 150 - Math.Round(double.Hypot(points[a].X - points[b].X, points[a].Y - points[b].Y)),
                    1 => random.Next(-1, 4),
                    _ => random.Next(2) == 0 || (isPerfect && a == (b ^ 1)) ? random.Next(-20, 100) : double.NegativeInfinity,
                };
            }
        }

        return weights;
    }

    // The seeds are as poor as they may be, so that pricing must find the rest.
    private static double Matched(double[][] weights, bool isPerfect)
    {
        List<Edge> seeds = [.. Enumerable.Range(0, isPerfect ? weights.Length / 2 : 0)
            .Select(pair => new Edge(2 * pair, (2 * pair) + 1, weights[2 * pair][(2 * pair) + 1]))];
        var (mates, isExact) = WeightedMatching.Exact(weights.Length, (a, b) => weights[a][b], seeds, isPerfect, Deadline.Never);
        Assert.True(isExact);
        Assert.All(mates, (mate, vertex) => Assert.True(mate < 0 ? !isPerfect : mate != vertex && mates[mate] == vertex));
        return mates.Select((mate, vertex) => mate > vertex ? weights[vertex][mate] : 0).Sum();
    }
}
