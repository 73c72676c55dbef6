using System.Text.Json.Nodes;
using static Cvrp.Formats.Tests.Vroom.Problems;

namespace Cvrp.Formats.Tests.Vroom;

public sealed class VroomReaderTests
{
    [Theory]
    [InlineData("jobs/0/service_per_type", """{ "van": 5 }""", "jobs[0]: \"service_per_type\" is not supported")]
    [InlineData("shipments/0/pickup/setup_per_type", """{ "van": 5 }""", "shipments[0].pickup: \"setup_per_type\" is not supported")]
    [InlineData("vehicles/0/costs/per_task_hour", "1", "vehicles[0].costs: \"per_task_hour\" is not supported")]
    [InlineData("vehicles/0/breaks/0/max_load", "[0, 0]", "vehicles[0].breaks[0]: \"max_load\" is not supported")]
    [InlineData("vehicles/0/steps", """[{ "type": "job", "id": 1, "service_at": 5 }]""", "steps[0]: \"service_at\" is not supported")]
    [InlineData("vehicles/0/steps", """[{ "type": "job", "id": 7 }]""", "steps[0]: there is no job 7")]
    [InlineData("vehicles/0/speed_factor", "0", "vehicles[0].speed_factor: it is 0; it must be from 0.001 to 5")]
    [InlineData("vehicles/0/time_window", "[9, 8]", "vehicles[0].time_window: it is [9,8]")]
    [InlineData("vehicles/0/time_window", "[0, 2800]", "vehicles[0].breaks: the breaks do not fit")]
    [InlineData("vehicles/0/profile", "\"bike\"", "vehicles[0]: there are no \"durations\" for the profile 'bike'")]
    [InlineData("vehicles/0/id", null, "vehicles[0]: \"id\" is missing")]
    [InlineData("vehicles", """[{ "id": 1, "capacity": [1, 1] }]""", "vehicles[0]: the vehicle needs a start or an end")]
    [InlineData("vehicles", "[]", "there is no vehicle")]
    [InlineData("jobs/1/id", "1", "jobs[1]: the job id 1 is used twice")]
    [InlineData("jobs/0/service", "-5", "jobs[0].service: it is -5; it must be a whole number from 0 to 4294967295")]
    [InlineData("jobs/0/service", "1.5", "jobs[0].service: it is 1.5")]
    [InlineData("jobs/0/service", "null", "jobs[0].service: it is null")]
    [InlineData("jobs/0/priority", "101", "jobs[0].priority: it is 101; it must be from 0 to 100")]
    [InlineData("jobs/0/delivery", "[1]", "jobs[0].delivery: it has the length 1, but the first vehicle's capacity has the length 2")]
    [InlineData("jobs/0/time_windows", "[[5, 9], [0, 5]]", "jobs[0].time_windows: the windows overlap or touch")]
    [InlineData("jobs/0/time_windows", "[]", "jobs[0].time_windows: there is no window")]
    [InlineData("jobs/0/location_index", "4", "has 4 rows, but the problem uses the index 4")]
    [InlineData("jobs/1/location_index", null, "jobs[1]: \"location_index\" is missing")]
    [InlineData("shipments/0/delivery", null, "shipments[0]: \"delivery\" is missing")]
    [InlineData("matrices", null, "jobs[0].location_index: an index needs \"matrices\"")]
    [InlineData("matrices/car/distances", null, "\"per_km\" needs \"distances\"")]
    [InlineData("matrices/car/distances", "[[0, 1], [1]]", "matrices.car.distances[1]: the row has 1 numbers, and the first has 2")]
    [InlineData("matrices/car/distances", "[[0, 1], [1.5, 0]]", "matrices.car.distances[1][0]: it is 1.5")]
    [InlineData("matrices/car/costs", "[[0,1,1,1],[1,0,1,1],[1,1,0,1],[1,1,1,0]]", "\"per_hour\" cannot be used with a \"costs\" matrix")]
    public void A_fault_is_named_with_its_path(string path, string? value, string message) =>
        Assert.Contains(message, Files.Refusal(Day.With(path, value)));

    [Fact]
    public void A_longest_distance_is_never_ignored()
    {
        var problem = Day.With("vehicles/0/costs", null).With("vehicles/0/max_distance", "9").With("matrices/car/distances", null);
        var withCosts = problem.With("matrices/car/costs", "[[0,1,1,1],[1,0,1,1],[1,1,0,1],[1,1,1,0]]");

        Assert.Contains("\"max_distance\" needs \"distances\"", Files.Refusal(problem));
        Assert.Contains("\"max_distance\" is not supported beside a \"costs\" matrix", Files.Refusal(withCosts));
    }

    [Fact]
    public void Defaults_that_are_written_out_pass_and_unknown_members_get_a_warning()
    {
        Files.Clean(Day.With("vehicles/0/costs/per_task_hour", "0").With("jobs/0/service_per_type", "{}").With("options", "{}"), new());

        Assert.Equal(
            ["input: these members are unknown to VROOM and have no effect: 'jobs[1].time_window'."],
            Files.Read(Day.With("jobs/1/time_window", "[0, 5]")).Warnings);
    }

    [Fact]
    public void The_solver_takes_a_problem_like_any_instance_with_its_cost_unrounded()
    {
        var plan = Files.Solved(Files.Clean(Day, new()));

        Assert.Equal(["1", "pickup-1", "delivery-1"], Assert.Single(plan.Routes).Stops);
        Assert.Equal(("4", "2"), (plan.Routes[0].Vehicle, Assert.Single(plan.Unserved).Stop));
        Assert.Equal(50 + ((701 + 1013 + 911) * 0.91 * 2500 / 3600) + ((8111 + 12007 + 9931) * 0.037), plan.Cost, 1e-6);
    }

    [Fact]
    public void Descriptions_reach_the_sheets_and_the_report()
    {
        var instance = Files.Read(Day.With("jobs/0/description", "\"Back door\""));
        var plan = Files.Solved(instance);

        Assert.Contains("Back door", Files.Written(plan, instance, PlanFormat.Csv));
        Assert.Contains("Back door", Files.Written(plan, instance, PlanFormat.Html));
    }

    [Fact]
    public void An_option_for_reading_applies_or_is_refused()
    {
        Assert.Equal(7, Files.Read(Day, new() { VehicleCost = 7 }).Fleet.VehicleCost);
        Assert.Contains("a VROOM problem states its own", Files.Refusal(Day, Files.Ten));
    }

    [Fact]
    public async Task An_answer_is_read_as_a_plan()
    {
        var (instance, answer) = (Files.Read(Day), (await AnswerAsync(Day)).ToJsonString());

        var check = PlanChecker.Check(instance, PlanReader.ReadRoutes(Files.Of(answer), instance));

        Assert.Empty(check.Faults);
        Assert.Equal(["1", "pickup-1", "delivery-1"], Assert.Single(check.Routes).Stops);
    }

    [Fact]
    public async Task Any_value_in_any_place_gives_an_answer_or_an_input_error()
    {
        string?[] values = [null, "null", "0", "4294967295", "1e400", "\"x\"", "[]", "[0, 4294967295]", "[[]]", "{}", "[{}]"];
        var paths = PathsIn(JsonNode.Parse(Day), "").ToList();
        var solved = 0;
        foreach (var problem in paths.SelectMany(path => values.Select(value => Day.With(path[1..], value))))
        {
            var error = await Record.ExceptionAsync(() => AnswerAsync(problem, new(new() { Limit = 0 })));
            Assert.True(error is null or InputException or VroomRoutingException, $"{problem}\n{error}");
            solved += error is null ? 1 : 0;
        }

        Assert.InRange(solved, paths.Count, paths.Count * values.Length / 2);

        static IEnumerable<string> PathsIn(JsonNode? node, string path) => node switch
        {
            JsonObject members =>
                members.SelectMany(member => PathsIn(member.Value, $"{path}/{member.Key}").Append($"{path}/{member.Key}")),
            JsonArray items => items.SelectMany((item, index) => PathsIn(item, $"{path}/{index}")),
            _ => [],
        };
    }
}
