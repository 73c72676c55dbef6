using System.Text.Json.Nodes;
using static Cvrp.Formats.Tests.Vroom.Problems;

namespace Cvrp.Formats.Tests.Vroom;

public sealed class VroomAnswerTests
{
    private const string Van = """{ "id": 1, "start_index": 0, "end_index": 0 }""";

    /// <summary>The expected numbers here and in the next test are those of VROOM 1.15.</summary>
    [Fact]
    public async Task An_answer_has_the_members_and_numbers_of_VROOMs()
    {
        const string Totals = """
            "cost": 2820, "delivery": [8, 3], "amount": [8, 3], "pickup": [6, 2], "setup": 110, "service": 560, "duration": 2388,
            "waiting_time": 619, "priority": 6, "distance": 30049, "violations": []
            """;
        var expected = JsonNode.Parse($$"""
            {
              "code": 0,
              "summary": { "routes": 1, "unassigned": 1, {{Totals}} },
              "unassigned": [{ "id": 2, "location": [5.25, 52.5], "location_index": 3, "type": "job", "description": "Café" }],
              "routes": [{ "vehicle": 4, "description": "van", {{Totals}}, "steps": [
                { "type": "start", "location_index": 0, {{Step(1192, 0, 0, 0, 0, 0, "3, 1")}} },
                { "type": "job", "location_index": 1, "id": 1, "job": 1, {{Step(1830, 0, 70, 200, 638, 8111, "1, 0")}} },
                { "type": "pickup", "location_index": 1, "id": 1, "job": 1, {{Step(2100, 0, 0, 60, 638, 8111, "6, 2")}} },
                { "type": "break", "id": 8, {{Step(2600, 0, 0, 300, 1078, 13847, "6, 2")}} },
                { "type": "delivery", "location_index": 2, "id": 1, "job": 1, {{Step(3381, 619, 40, 0, 1559, 20118, "1, 0")}} },
                { "type": "end", "location_index": 0, {{Step(4869, 0, 0, 0, 2388, 30049, "1, 0")}} }
              ] }]
            }
            """);

        var answer = await AnswerAsync(Day);

        var summary = answer["summary"]!.AsObject();
        Assert.Equal(["loading", "solving", "routing"], summary["computing_times"]!.AsObject().Select(member => member.Key));
        summary.Remove("computing_times");
        summary.Remove("lower_bound");
        Assert.True(JsonNode.DeepEquals(expected, answer), answer.ToJsonString());

        static string Step(int arrival, int waiting, int setup, int service, int duration, int distance, string load) => $"""
            "arrival": {arrival}, "waiting_time": {waiting}, "setup": {setup}, "service": {service}, "duration": {duration},
            "distance": {distance}, "load": [{load}], "violations": []
            """;
    }

    [Theory]
    [InlineData(""" "speed_factor": 1.1 """, 2730, 2732)]
    [InlineData(""" "speed_factor": 1.1, "time_window": [0, 9000] """, 2732, 2732)]
    [InlineData(""" "costs": { "per_hour": 1800 } """, 1501, 3003)]
    [InlineData(""" "costs": { "per_hour": 1800 }, "time_window": [0, 9000] """, 1502, 3003)]
    [InlineData(""" "costs": { "per_hour": 1800 }, "time_window": [0, 4294967295] """, 1501, 3003)]
    [InlineData(""" "speed_factor": 0.73, "costs": { "per_hour": 7001, "per_km": 37 } """, 9324, 4114)]
    [InlineData(""" "speed_factor": 0.73, "costs": { "per_hour": 7001, "per_km": 37 }, "breaks": [{ "id": 1 }] """, 9325, 4114)]
    public async Task Costs_and_speeds_are_rounded_as_VROOM_rounds_them(string members, int cost, int duration)
    {
        var answer = await AnswerAsync($$"""
            {
              "vehicles": [{ "id": 1, "start_index": 0, "end_index": 0, {{members}} }], "jobs": [{ "id": 1, "location_index": 1 }],
              "matrices": { "car": { "durations": [[0, 1001], [2002, 0]], "distances": [[0, 12345], [23456, 0]] } }
            }
            """);

        Assert.Equal((cost, duration), (answer.Summary("cost"), answer.Summary("duration")));
        Assert.InRange(answer.Summary("lower_bound"), cost - 6, cost);
    }

    [Theory]
    [InlineData(1, 0, "1: job 1")]
    [InlineData(0, 0, "1: job 2, job 3")]
    [InlineData(5, 3, "1: job 2, job 3")]
    public async Task Priority_counts_before_tasks_and_tasks_before_cost(int ofLarge, int ofEachSmall, string order)
    {
        var answer = await AnswerAsync(OnLine("""{ "id": 1, "start_index": 0, "capacity": [2] }""", $$"""
            "jobs": [
              { "id": 1, "location_index": 1, "amount": [2], "priority": {{ofLarge}} },
              { "id": 2, "location_index": 3, "delivery": [1], "priority": {{ofEachSmall}} },
              { "id": 3, "location_index": 4, "delivery": [1], "priority": {{ofEachSmall}} }]
            """));

        Assert.Equal(order, answer.Order());
        Assert.Equal(order == "1: job 1" ? 100 : 400, answer.Summary("lower_bound"));
    }

    [Fact]
    public async Task A_shipments_priority_counts_twice()
    {
        var answer = await AnswerAsync(OnLine("""{ "id": 1, "start_index": 0, "max_tasks": 2 }""", """
            "jobs": [{ "id": 1, "location_index": 1, "priority": 5 }],
            "shipments": [{ "priority": 3, "pickup": { "id": 1, "location_index": 4 }, "delivery": { "id": 1, "location_index": 3 } }]
            """));

        Assert.Equal(("1: pickup 1, delivery 1", 6), (answer.Order(), answer.Summary("priority")));
    }

    [Fact]
    public async Task An_open_route_starts_at_its_first_task()
    {
        var answer = await AnswerAsync(OnLine(
            """{ "id": 1, "end_index": 0 }""",
            """ "jobs": [{ "id": 1, "location_index": 1 }, { "id": 2, "location_index": 3, "setup": 7 }] """));

        var steps = answer["routes"]![0]!["steps"]!.AsArray();
        Assert.Equal([(3, 0), (3, 0), (1, 207), (0, 307)], steps.Select(step => ((int)step!["location_index"]!, (int)step["arrival"]!)));
    }

    [Fact]
    public async Task A_costs_matrix_decides_and_durations_only_give_the_times()
    {
        var answer = await AnswerAsync($$"""
            {
              "vehicles": [{{Van}}], "jobs": [{ "id": 1, "location_index": 1 }, { "id": 2, "location_index": 2 }],
              "matrices": { "car": { "durations": [[0, 1, 9], [9, 0, 1], [1, 9, 0]], "costs": [[0, 8, 2], [2, 0, 8], [8, 2, 0]] } }
            }
            """);

        Assert.Equal(("1: job 2, job 1", 6, 27), (answer.Order(), answer.Summary("cost"), answer.Summary("duration")));
    }

    [Fact]
    public async Task Each_profile_has_its_own_matrix_and_vehicles_may_share_an_id()
    {
        var answer = await AnswerAsync($$"""
            {
              "vehicles": [{{Van}}, { "id": 1, "profile": "bike", "start_index": 0, "end_index": 0 }],
              "jobs": [{ "id": 1, "location_index": 1 }],
              "matrices": { "car": { "durations": [[0, 9], [9, 0]] }, "bike": { "durations": [[0, 4], [3, 0]] } }
            }
            """);

        Assert.Equal(("1: job 1", 7), (answer.Order(), answer.Summary("cost")));
    }

    [Theory]
    [InlineData(25, 0)]
    [InlineData(24, 1)]
    public async Task The_diagonal_counts_between_two_tasks_at_one_place(int longest, int unassigned)
    {
        var answer = await AnswerAsync($$"""
            {
              "vehicles": [{{Van.With("max_travel_time", $"{longest}")}}], "matrix": [[0, 10], [10, 5]],
              "jobs": [{ "id": 1, "location_index": 1 }, { "id": 2, "location_index": 1 }]
            }
            """);

        Assert.Equal((unassigned, 25 - (5 * unassigned)), (answer.Summary("unassigned"), answer.Summary("cost")));
    }

    [Fact]
    public async Task Where_driving_is_free_the_route_is_still_short()
    {
        var jobs = Enumerable.Range(1, 9).Select(id => $$"""{ "id": {{id}}, "location_index": {{id * 7 % 10}} }""");

        var answer = await AnswerAsync(
            OnLine(Van.With("costs", """{ "fixed": 40, "per_hour": 0 }"""), $"\"jobs\": [{string.Join(',', jobs)}]", 10));

        Assert.Equal((40, 1800), (answer.Summary("cost"), answer.Summary("duration")));
    }

    [Fact]
    public async Task A_problem_that_no_vehicle_can_serve_is_solved_with_nothing_assigned()
    {
        var answer = await AnswerAsync(OnLine(Van.With("max_tasks", "0"), """ "jobs": [{ "id": 1, "location_index": 1 }] """));

        Assert.Equal((0, "", 0, 1), ((int)answer["code"]!, answer.Order(), answer.Summary("cost"), answer.Summary("unassigned")));
    }

    [Fact]
    public async Task Given_steps_are_a_start_and_must_keep_the_rules()
    {
        var kept = Day.With("vehicles/0/steps", """[{ "type": "start" }, { "type": "job", "id": 1 }, { "type": "break", "id": 8 }]""");
        var broken = Day.With("vehicles/0/steps", """[{ "type": "job", "id": 2 }]""");

        Assert.Equal(2820, (await AnswerAsync(kept)).Summary("cost"));
        Assert.Equal(
            "input, vehicles[0].steps: the route serves '2' without the skill '3'.",
            (await Assert.ThrowsAsync<InputException>(() => AnswerAsync(broken))).Message);
    }

    [Fact]
    public void A_limit_is_a_cap_that_only_a_large_problem_uses_up()
    {
        VroomEffort effort = new() { Limit = 300 };

        Assert.NotNull(effort.Search(5, 0).Iterations);
        Assert.InRange(effort.Search(50, 0).Seconds, 1, 10);
        Assert.InRange(effort.Search(1000, 20).Seconds + effort.BoundSeconds(effort.Search(1000, 20).Seconds, 0), 279, 280.001);
        Assert.InRange((effort with { MostSeconds = 7 }).Search(1000, 0).Seconds, 6, 7);
        Assert.InRange(new VroomEffort { MostSeconds = 7 }.Search(1000, 0).Seconds, 6, 7);
    }
}
