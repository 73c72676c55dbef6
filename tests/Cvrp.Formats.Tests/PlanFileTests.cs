using System.Text;
using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

public class PlanFileTests
{
    private static readonly Instance Three = Read("id,x,y,demand\na,3,4,1\ndepot,0,0,0\nb,6,8,1\nc,0,1,1", Ten);

    [Fact]
    public void A_stored_plan_of_version_1_opens_and_loses_nothing()
    {
        var stored = File.ReadAllText(Path.Join(AppContext.BaseDirectory, "Fixtures", "plan-version-1.json"));
        var plan = PlanReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(stored)), "plan.json");

        Assert.Equal((40, 0.05, "007"), (plan.Cost, plan.Gap, plan.Routes[0].Stops[1]));
        Assert.Equal(stored, Written(plan, Three, PlanFormat.Json));
    }

    [Fact]
    public void A_sol_file_numbers_the_clients_from_1_without_the_depot() =>
        Assert.Equal("Route #1: 2 1\nRoute #2: 3\nCost 22\n", Written(PlanOf(Three, ["b", "a"], ["c"]), Three, PlanFormat.Sol));

    [Theory]
    [InlineData("Route #1: 2 1\nRoute #2: 3\nCost 22")]
    [InlineData("\ufeffSolution for today\r\nroute 1 :\t2\r\n 1\r\n\r\nROUTE #2: 3 \r\ncost: 22,0\r\nTime 1.5\r\n")]
    [InlineData("Route #1: 0 2 1 0\nRoute #2: 0 3 0")]
    [InlineData("Route #1: 1 0\nRoute #2: 2")]
    [InlineData("""{"routes": [{"stops": ["b", "a"]}, {"stops": ["c"], "driver": 4}]}""")]
    [InlineData("""{"Routes": [["b", "a"], ["c"]], "cost": 22}""")]
    public void Other_solvers_plans_give_the_same_routes(string text)
    {
        var plan = PlanReader.ReadStated(Of(text), Three);

        Assert.Equal([["b", "a"], ["c"]], plan.Routes);
        Assert.True(plan.AgreesWith(22));
    }

    [Fact]
    public void A_number_that_is_no_client_fails_the_check() =>
        Assert.Contains("'client 9'", PlanChecker.Check(Three, PlanReader.ReadRoutes(Of("Route #1: 1 2 3 9"), Three)).Faults[0]);

    [Theory]
    [InlineData("555.43", 555.4302, true)]
    [InlineData("555.43", 555.436, false)]
    [InlineData("555", 556, false)]
    [InlineData("0.30000000000000004", 0.3, true)]
    public void A_stated_cost_must_hold_to_the_decimals_that_it_gives(string stated, double cost, bool agrees) =>
        Assert.Equal(agrees, PlanReader.ReadStated(Of($"Cost {stated}"), Three).AgreesWith(cost));

    [Theory]
    [InlineData("""{"formatVersion": 2, "routes": []}""", "formatVersion 2")]
    [InlineData("""{"routes": [{"stops": ["a", null]}]}""", "routes[0].stops[1]")]
    [InlineData("""{"tours": []}""", "routes is missing")]
    [InlineData("Route #1: 1\nRoute #2: 2 x", "line 2: 'x' is not a client's number")]
    [InlineData("1 2 3", "neither a JSON plan nor a .sol file")]
    public void A_wrong_plan_file_is_refused_by_place(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => PlanReader.ReadRoutes(Of(text), Three)).Message);

    [Theory]
    [InlineData(PlanFormat.Json)]
    [InlineData(PlanFormat.Sol)]
    public void A_plan_with_a_split_stop_survives_the_round_trip(PlanFormat format)
    {
        var instance = Read("id,x,y,demand\ndepot,0,0,0\nmill,3,4,24\nfarm,3,4,6", Ten with { SplitOversized = true });
        var plan = PlanOf(instance, ["mill"], ["farm", "mill"], ["mill"]);
        var result = PlanChecker.Check(instance, PlanReader.ReadRoutes(Of(Written(plan, instance, format)), instance));

        Assert.Equal((true, 30), (result.IsFeasible, result.Cost));
    }
}
