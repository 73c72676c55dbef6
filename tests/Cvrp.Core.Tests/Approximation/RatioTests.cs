using Cvrp.Approximation.Ratio;

namespace Cvrp.Core.Tests.Approximation;

public class RatioTests
{
    [Fact]
    public void The_papers_constant_is_certified() => Assert.True(RatioProof.Attempt(1.659, Deadline.Never).IsCertified);

    [Fact]
    public void A_smaller_constant_is_refuted_by_a_point_of_the_prism()
    {
        var (isCertified, _, point) = RatioProof.Attempt(1.6588, Deadline.Never);
        Assert.False(isCertified);
        Assert.InRange(point.M + point.Lambda, 0, 91.0 / 750);
        Assert.InRange(ByQuadrature(point.R, point.M, point.Lambda), 1.6588, 1.659);
    }

    [Fact]
    public void An_interrupted_proof_certifies_nothing() =>
        Assert.False(RatioProof.Attempt(1.659, Deadline.After(0, TestContext.Current.CancellationToken)).IsCertified);

    [Fact]
    public void The_three_bounds_almost_meet_at_the_papers_near_tight_point()
    {
        CostBounds bounds = new(0.174, 0.267, 0.437, 0.122, 0.875, 0.248);
        Assert.Equal(1.659000, bounds.Matching().UpperBound, 5e-7);
        Assert.Equal(1.658852, bounds.GreedyAtEta().UpperBound, 5e-7);
        Assert.Equal(1.658942, bounds.GreedyAtThird().UpperBound, 5e-7);
    }

    [Fact]
    public void The_matching_bound_is_the_papers_constant_on_the_prism() =>
        Assert.Equal(1.659, CostBounds.OnPrism(0.9, 0.03, 0.05).Matching().UpperBound, 1e-12);

    [Fact]
    public void A_boxs_bound_is_above_the_integrals_at_its_corners()
    {
        Random random = new(1);
        for (var trial = 0; trial < 100; trial++)
        {
            var width = 0.02 * Math.Pow(random.NextDouble(), 3);
            var (r, m) = (0.659 + (0.32 * random.NextDouble()), 0.08 * random.NextDouble());
            var lambda = (0.08 - m) * random.NextDouble();
            var (bound, centre) = RatioProof.Bound([new(r, r + width), new(m, m + width), new(lambda, lambda + width)]);
            Assert.Equal(ByQuadrature(centre.R, centre.M, centre.Lambda), centre.Value, 1e-6);
            for (var corner = 0; corner < 8; corner++)
            {
                var value = ByQuadrature(r + (corner & 1) * width, m + (corner >> 1 & 1) * width, lambda + (corner >> 2) * width);
                Assert.InRange(value, 0, bound + 1e-6);
            }
        }
    }

    [Fact]
    public void Arithmetic_holds_the_exact_result_where_doubles_miss_it()
    {
        Assert.True(((Interval)1 + 1e-30).High > 1);
        Assert.True(((Interval)1 - 1e-30).Low < 1);
        var third = (Interval)1 / 3;
        Assert.True(Math.FusedMultiplyAdd(third.Low, 3, -1) < 0 && Math.FusedMultiplyAdd(third.High, 3, -1) > 0);
        Assert.True(double.IsNaN((1 / new Interval(-1, 1)).High));
        Assert.True(double.IsNaN(new Interval(0, 1).Log().High));
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(0.3)]
    [InlineData(1)]
    [InlineData(1.999999)]
    [InlineData(2)]
    public void The_logarithm_is_enclosed_tightly(double x)
    {
        var log = ((Interval)x).Log();
        Assert.InRange(Math.Log(x), log.Low, log.High);
        Assert.InRange(log.High - log.Low, 0, 1e-12);
    }

    // The paper's integrands, summed by the midpoint rule.
    private static double ByQuadrature(double r, double m, double lambda)
    {
        var (single, gap, doubles) = (0.636 + (2 * m) + (3 * lambda), 0.318 + m + (2 * lambda), 0.728 - (4 * m) - (6 * lambda));
        var sigma = (1.5 * r) + m + 0.159;
        var eta = 1 - r + (2 * r * Mean(t => ((1 - t) * 2 * r) - (2 * gap * t)));
        var third = (1.5 * (1 - r)) + (sigma * Mean(t => ((1 - t) * sigma) - Math.Min(2 * gap * t, (1.5 * gap * t) + (doubles / 8))));
        return Math.Min(eta, third);

        double Mean(Func<double, double> denominator) => Enumerable.Range(0, 2000).Select(step => (step + 0.5) / 2000)
            .Average(t => denominator(t) > 0 ? Math.Min(1, (1 - (single * t)) / denominator(t)) : 1);
    }
}
