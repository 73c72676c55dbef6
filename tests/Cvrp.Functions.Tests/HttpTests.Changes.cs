using System.Net;
using System.Text.Json.Nodes;

namespace Cvrp.Functions.Tests;

// Changing a job, and jobs with rules.
public abstract partial class HttpTests
{
    private const string Counted = "iterations=300&threads=1&no-bound";

    // Two vans, each full with two of the four stops: one goes east and one north.
    private const string Cross = """
        {"capacity": 2, "depot": {"id": "yard", "x": 0, "y": 0, "window": [0, 500]}, "stops": [
          {"id": "e1", "x": 10, "y": 0, "demand": 1, "window": [0, 15]}, {"id": "e2", "x": 20, "y": 0, "demand": 1},
          {"id": "n1", "x": 0, "y": 10, "demand": 1, "window": [0, 15]}, {"id": "n2", "x": 0, "y": 20, "demand": 1}]}
        """;

    [Fact]
    public async Task A_change_gives_a_new_job_that_lists_what_changed_and_may_be_changed_again()
    {
        var first = await Http.EndAsync(await Http.SubmitAsync(Counted, Cross));
        var before = await Http.GetStringAsync(first.Text("planUrl"));
        var east = JsonNode.Parse(before)!["routes"]!.AsArray().Single(route => route!["stops"].Texts().Contains("e1")).Text("vehicle");

        using var accepted = await ChangeAsync(first, """{"add": [{"id": "e3", "x": 30, "y": 0, "demand": 1}], "cancel": ["e2"]}""");

        var (second, plan) = (await Http.EndAsync(accepted), await Http.PlanAsync(accepted));
        var changes = JsonNode.Parse(
            $$"""[{"vehicle": "{{east}}", "added": ["e3"], "cancelled": ["e2"], "movedIn": [], "movedOut": [], "reordered": false}]""");
        Assert.Equal((HttpStatusCode.Accepted, first.Text("id"), 100), (accepted.StatusCode, second.Text("amends"), (double)plan["cost"]!));
        Assert.Equal(changes!.ToJsonString(), plan["changes"]!.ToJsonString());
        Assert.Equal(before, await Http.GetStringAsync(first.Text("planUrl")));
        if (Pipeline is { } service)
        {
            Assert.True(JsonNode.DeepEquals(changes, (await service.EventOfJobAsync(second.Text("id"))).Body.ToJson()["changes"]));
        }

        Assert.Equal(["e1 e3", "n1"], RoutesIn(await Http.PlanAsync(await ChangeAsync(second, """{"cancel": ["n2"]}"""))));
    }

    [Fact]
    public async Task A_repeated_change_is_one_job_and_two_changes_of_one_job_know_nothing_of_each_other()
    {
        var job = await Http.EndAsync(await Http.SubmitAsync(Counted, Cross));
        var key = ("Idempotency-Key", "the north");

        var east = await Task.WhenAll(
            ChangeAsync(job, """{"cancel": ["e2"]}"""), ChangeAsync(job, """{ "add": [], "cancel": [ "e2" ] }"""));
        var north = await ChangeAsync(job, """{"cancel": ["n2"]}""", key);

        Assert.Equal(east[0].Headers.Location, east[1].Headers.Location);
        Assert.Equal(["e1", "n1 n2"], RoutesIn(await Http.PlanAsync(east[0])));
        Assert.Equal(["e1 e2", "n1"], RoutesIn(await Http.PlanAsync(north)));
        await ChangeAsync(job, """{"cancel": ["n1"]}""", key).AssertProblemAsync(422, "key-reused", "another request");
    }

    [Fact]
    public async Task A_change_that_does_not_fit_its_job_is_refused_at_once()
    {
        var job = await Http.EndAsync(await Http.SubmitAsync(Counted, Cross));
        var failed = await Http.EndAsync(await Http.SubmitAsync(Counted, "no table"));
        (string Body, string Detail)[] refused =
        [
            ("""{"cancel": ["w1"]}""", "w1"),
            ("""{"add": [{"id": "e1", "x": 1, "y": 1, "demand": 1}]}""", "e1"),
            ("""{"remove": ["e1"]}""", "no field 'remove'"),
            ("""{"options": {"move-kost": 1}}""", "move-kost"),
            ("""{"cancel": ["e1"], "options": {"now": 17}}""", "has served it"),
            ("cancel e1", "not JSON"),
        ];

        foreach (var (body, detail) in refused)
        {
            await ChangeAsync(job, body).AssertProblemAsync(400, "bad-request", detail);
        }

        await ChangeAsync(failed, "{}").AssertProblemAsync(422, "no-result", "no header");
    }

    [Fact]
    public async Task A_job_without_times_can_be_changed_on_the_road_too()
    {
        using var form = OneWayRing();
        var job = await Http.EndAsync(await Http.PostAsync($"jobs?{Counted}&capacity=3", form));

        var plan = await Http.PlanAsync(await ChangeAsync(job, """{"cancel": ["b"], "options": {"now": 0.5}}"""));

        Assert.Equal(["a c"], RoutesIn(plan));
        await ChangeAsync(job, """{"cancel": ["b"], "options": {"now": 2}}""").AssertProblemAsync(400, "bad-request", "set out for it");
    }

    [Fact]
    public async Task A_change_of_a_change_knows_when_its_vehicles_leave()
    {
        var job = await Http.EndAsync(await Http.SubmitAsync($"{Counted}&capacity=3", "id,x,y,demand\ndepot,0,0,0\na,10,0,1\n"));
        var late = await ChangeAsync(job, """{"add": [{"id": "b", "x": 0, "y": 10, "demand": 1}], "options": {"now": 5}}""");

        var plan = await Http.PlanAsync(await ChangeAsync(await Http.EndAsync(late), """{"cancel": ["b"]}"""));

        Assert.Equal(["a", "b"], RoutesIn(await Http.PlanAsync(late)));
        Assert.Equal(["a"], RoutesIn(plan));
    }

    [Fact]
    public async Task A_change_keeps_the_jobs_matrix_and_its_options_for_reading()
    {
        using var form = OneWayRing();
        var job = await Http.EndAsync(await Http.PostAsync($"jobs?{Counted}&capacity=3&vehicle-cost=100", form));

        var plan = await Http.PlanAsync(await ChangeAsync(job, """{"cancel": ["b"]}"""));

        Assert.Equal(("a c", 100 + 1 + 5 + 4), (RoutesIn(plan).Single(), (double)plan["cost"]!));
        await ChangeAsync(job, """{"add": [{"id": "d", "demand": 1}]}""").AssertProblemAsync(400, "bad-request", "'d'");
    }

    [Fact]
    public async Task A_job_takes_a_table_of_vehicles_and_travel_times()
    {
        using var form = new MultipartFormDataContent
        {
            { new StringContent("id,x,y,demand\ndepot,0,0,0\na,3,4,2\n"), "instance", "day.csv" },
            { new StringContent("id,count,capacity,fixed cost\nbike,1,1,0\nvan,1,5,70\n"), "fleet", "vans.csv" },
            { new StringContent("0,600\n900,0\n"), "durations", "times.csv" },
        };

        var route = (await Http.PlanAsync(await Http.PostAsync($"jobs?{Counted}", form)))["routes"]!.AsArray().Single()!;

        Assert.Equal(("van", 80), (route.Text("vehicle"), (double)route["cost"]!));
        Assert.Equal(600 + 900, (double)route["end"]! - (double)route["departure"]!);
    }

    // Only the way from the depot through a, b and c in turn is short.
    private static MultipartFormDataContent OneWayRing() => new()
    {
        { new StringContent("id,demand\ndepot,0\na,1\nb,1\nc,1\n"), "instance", "day.csv" },
        { new StringContent("0,1,30,30\n30,0,2,5\n30,30,0,3\n4,30,30,0\n"), "matrix", "roads.csv" },
    };

    private static IEnumerable<string> RoutesIn(JsonNode plan) =>
        plan["routes"]!.AsArray().Select(route => string.Join(' ', route!["stops"].Texts())).Order(StringComparer.Ordinal);

    private Task<HttpResponseMessage> ChangeAsync(JsonNode job, string body, params (string Name, string Value)[] headers) =>
        Http.SendAsync(HttpMethod.Post, $"{job.Text("statusUrl")}/changes", new StringContent(body), headers);
}
