using Cvrp.Stages;

namespace Cvrp.Core.Tests;

public sealed class PlanChangesTests
{
    private static readonly Instance Day = new(
        [new("yard", 0, Location.FromXY(0, 0))],
        "abcdefg".Select((id, at) => new Stop($"{id}", 1, Location.FromXY(at, 1))),
        [new VehicleKind("van", 9) { ReloadDepots = ["yard"] }],
        null);

    [Fact]
    public void Each_kind_of_difference_is_listed_under_its_vehicle_and_an_unchanged_vehicle_is_not()
    {
        StopList[] earlier = [new("van-1", ["a", "gone", "b", "c"]), new("van-2", ["d", "yard", "e"]), new("van-3", ["f"])];

        var changes = PlanChanges.Of(Day, earlier, [RouteOf("van-1", "b", "a", "g"), RouteOf("van-2", "d", "e"), RouteOf("van-4", "c")]);

        VehicleChange[] expected =
        [
            new("van-1", ["g"], ["gone"], [], [new("c", "van-4")], Reordered: true),
            new("van-4", [], [], [new("c", "van-1")], [], Reordered: false),
            new("van-3", [], [], [], [new("f", null)], Reordered: false),
        ];
        Assert.Equivalent(expected, changes, strict: true);
    }

    [Fact]
    public void Nothing_is_said_where_the_earlier_plan_does_not_name_the_fleets_vehicles() =>
        Assert.Null(PlanChanges.Of(Day, [["a", "b"]], [RouteOf("van-1", "a", "b")]));

    private static Route RouteOf(string vehicle, params string[] stops) => new(new StopList(vehicle, stops), stops.Length, 0);
}
