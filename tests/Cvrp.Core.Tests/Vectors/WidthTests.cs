using System.Text.Json;
using Cvrp.Search;
using Cvrp.Vectors;

namespace Cvrp.Core.Tests.Vectors;

public sealed class WidthTests
{
    [Fact]
    public void The_run_has_the_width_that_was_asked_for()
    {
        var asked = Environment.GetEnvironmentVariable("CVRP_EXPECTED_BITS");
        Assert.SkipWhen(asked is null, "CVRP_EXPECTED_BITS is not set.");

        Assert.Equal(asked, $"{32 * Width.Run(new CountLanes())}");
    }

    [Theory]
    [InlineData(CostKind.Euclidean, 2, null)]
    [InlineData(CostKind.Rounded, 12, null)]
    [InlineData(CostKind.Rounded, 40, 300.0)]
    [InlineData(CostKind.Asymmetric, 6, null)]
    [InlineData(CostKind.NonMetric, 12, 150.0)]
    public void A_slice_gives_the_same_routes_at_every_width(CostKind kind, int largestDemand, double? limit)
    {
        var problem = new Problem(Instances.Random(7, 220, kind, largestDemand, new() { MaxRouteLength = limit }));

        var results = Widths.Available.Select(bits => JsonSerializer.Serialize(Width.Run(new RunSlice(problem), bits))).ToList();

        Assert.Single(results.Distinct());
    }

    [Fact]
    public void So_does_a_slice_under_rules()
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var problem = new Problem(Rules.RandomRules.Draw(seed, 40, isGenerous: true));

            Assert.Single(Widths.Available.Select(bits => JsonSerializer.Serialize(Width.Run(new RunSlice(problem), bits))).Distinct());
        }
    }

    [Fact]
    public void A_gap_opens_and_closes_at_any_place_and_width() =>
        Assert.All(Widths.Available, bits => Assert.True(Width.Run(new ShiftCells(), bits)));

#if DEBUG
    [Fact]
    public void A_debug_build_notices_a_register_that_reaches_past_its_cells()
    {
        using var store = new CellStore(8);

        Assert.Equal(0, store.Cells.Load<Lanes128>(4).Least);
        Assert.Throws<ArgumentOutOfRangeException>(() => store.Cells.Load<Lanes128>(5));
        Assert.Throws<ArgumentOutOfRangeException>(() => store.Cells.Slice(2, 3)[3]);
        Assert.Throws<ArgumentOutOfRangeException>(() => Blocks<Lanes128>.At(new int[7], 4));
    }
#endif

    private sealed class CountLanes : IVectorWork<int>
    {
        public int Run<TLanes>()
            where TLanes : struct, ILanes<TLanes> => TLanes.Count;
    }

    private sealed class RunSlice(Problem problem) : IVectorWork<SliceResult>
    {
        public SliceResult Run<TLanes>()
            where TLanes : struct, ILanes<TLanes>
        {
            var stage = new SearchStage(problem, seed: 1);
            var state = stage.Start(problem.Rules is null ? Repair.Of(problem, []) : new([], 0), null) with { CoolingTo = 1 };
            return new Slice(new(problem), 1, state, new(0, 1, 0, 1, problem.Rules is null ? 3000 : 600, 0.01), 0, Deadline.Never)
                .Run<TLanes>();
        }
    }

    private sealed class ShiftCells : IVectorWork<bool>
    {
        public bool Run<TLanes>()
            where TLanes : struct, ILanes<TLanes>
        {
            const int Count = 50, Stride = 80;
            using var store = new CellStore(2 * Stride);
            var block = new RouteBlock(store.Cells, Stride);
            int[] nodes = [.. Enumerable.Range(1, Count)];
            nodes.CopyTo(block.Nodes.Ints(0, Count));
            return Enumerable.Range(0, Count).All(from =>
            {
                block.OpenGap<TLanes>(from, Count - from, rows: 2);
                var hasOpened = block.Nodes.Ints(from + 1, Count - from).SequenceEqual(nodes.AsSpan(from));
                block.CopyTo<TLanes>(from + 1, block, from, Count - from, rows: 2);
                return hasOpened && block.Nodes.Ints(0, Count).SequenceEqual(nodes);
            });
        }
    }
}
