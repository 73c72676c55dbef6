using Cvrp.Search;

namespace Cvrp.Core.Tests.Search;

public sealed class PenaltiesTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(50)]
    public void Late_in_a_cooling_one_overloaded_route_raises_the_price_however_many_parts_have_none(int parts)
    {
        var tolerance =
            new Tolerance(new(new(Instances.FourClients())), clients: 4, share: 1.0 / parts, hasPlan: true, movesPerClient: 1000);

        var prices = Enumerable.Range(0, parts)
            .Select(part => Penalties.Initial.Adjusted(tolerance.Excess(part == 0 ? 1 : 0, routes: 20, progress: 0.9), 0, 0.001));
        var merged = Penalties.MeanOf([.. prices]);

        Assert.True(merged.Load > Penalties.Initial.Load);
        Assert.True(merged.Length < Penalties.Initial.Length);
    }

    [Fact]
    public void A_price_moves_as_far_in_a_share_of_a_long_cooling_as_of_a_short_one()
    {
        Assert.Equal(AfterATenth(batches: 100).Load, AfterATenth(batches: 10_000).Load, 1e-9);

        static Penalties AfterATenth(int batches) =>
            Enumerable.Range(0, batches).Aggregate(Penalties.Initial, (prices, _) => prices.Adjusted(0, 0, 0.1 / batches));
    }
}
