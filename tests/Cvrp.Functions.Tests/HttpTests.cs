using System.Net;
using System.Net.Http.Headers;

namespace Cvrp.Functions.Tests;

/// <summary>What a caller may rely on, whichever of the three hosts answers.</summary>
public abstract partial class HttpTests(IApiHost host)
{
    private const string Quick = "no-improve&no-bound&threads=1";

    protected HttpClient Http => host.Http;

    private Service? Pipeline => host.Pipeline;

    [Fact]
    public async Task A_posted_file_gets_a_status_URL_that_leads_to_a_checked_plan_and_its_report()
    {
        using var accepted = await Http.SubmitAsync("name=day.vrp&iterations=100&code=the-key", Day.Vrplib, ("Correlation-Id", "by http"));
        var id = (await accepted.ToJsonAsync()).Text("id");
        Assert.Equal(HttpStatusCode.Accepted, accepted.StatusCode);
        Assert.Equal(new Uri($"{Http.BaseAddress}jobs/{id}"), accepted.Headers.Location);

        var job = await Http.EndAsync(accepted);

        using var plan = await Http.GetAsync(job.Text("planUrl"));
        Day.AssertSolvedBy(await plan.ToJsonAsync(), Day.Straight);
        Assert.Equal(("completed", "day.vrp", "by http"), (job.Text("state"), job.Text("name"), job.Text("correlationId")));
        Assert.Equal((double)(await plan.ToJsonAsync())["cost"]!, (double)job["cost"]!);
        Assert.Equal(["true"], plan.Headers.GetValues("Cvrp-Final"));
        Assert.Contains("<html", await Http.GetStringAsync(job.Text("reportUrl")));
        if (host.Pipeline is { } service)
        {
            Assert.Equal(id, (await service.EventAsync("by http")).MessageId);
            Assert.DoesNotContain("the-key", (await service.DownloadAsync($"jobs/{id}/job.json")).ToJsonString());
        }
    }

    [Theory]
    [InlineData("vrp")]
    [InlineData("csv")]
    [InlineData("tsv")]
    [InlineData("xlsx")]
    [InlineData("json")]
    public async Task Every_format_is_solved_with_a_matrix_and_an_earlier_plan(string extension)
    {
        using var form = new MultipartFormDataContent
        {
            { new ByteArrayContent(Day.File(extension).ToArray()), "instance", $"day.{extension}" },
            { new StringContent(Day.Matrix), "matrix", "roads.csv" },
            { new StringContent(Day.EarlierPlan), "start-from", "yesterday.json" },
            { new StringContent($"{Day.Capacity}"), "capacity" },
        };

        var plan = await Http.PlanAsync(await Http.PostAsync("jobs?iterations=100&threads=1&no-bound", form));

        Day.AssertSolvedBy(plan, Day.Road);
        Assert.Contains("13 of the stops are new", string.Concat(plan["warnings"]!.AsArray()));
    }

    [Fact]
    public async Task A_request_may_name_blobs_in_place_of_files_where_there_is_storage()
    {
        const string Query = $"instance=inputs/day%201.json&matrix=inputs/roads.csv&{Quick}";
        if (host.Pipeline is not { } service)
        {
            await Http.SubmitAsync(Query, "").AssertProblemAsync(400, "bad-request", "without storage");
            return;
        }

        await service.UploadAsync("inputs/day 1.json", Day.File("json"));
        await service.UploadAsync("inputs/roads.csv", new(Day.Matrix));

        Day.AssertSolvedBy(await Http.PlanAsync(await Http.SubmitAsync(Query, "")), Day.Road);
    }

    [Fact]
    public async Task A_job_may_start_from_the_plan_of_another()
    {
        var earlier = await Http.EndAsync(await Http.SubmitAsync("iterations=2000&threads=1&no-bound", Day.Vrplib));

        var plan = await Http.PlanAsync(await Http.SubmitAsync(
            $"iterations=0&threads=1&no-bound&algorithm=itp&start-from=jobs/{earlier.Text("id")}/result.json", Day.Vrplib));

        Assert.Equal((double)earlier["cost"]!, (double)plan["cost"]!);
    }

    [Fact]
    public async Task Iterations_give_the_routes_of_the_embedded_solver_on_the_default_two_threads()
    {
        var instance = Formats.InstanceReader.Read(Day.File("vrp").ToStream(), "day.vrp");
        var expected = Solver.Solve(instance, new() { Iterations = 30, Threads = 2, Seed = 5, Bound = false });

        var plan = await Http.PlanAsync(await Http.SubmitAsync("iterations=30&seed=5&no-bound", Day.Vrplib));

        Assert.Equal(
            expected.Routes.Select(route => string.Join(' ', route.Stops)),
            plan["routes"]!.AsArray().Select(route => string.Join(' ', route!["stops"]!.AsArray())));
    }

    [Fact]
    public async Task An_idempotency_key_gives_one_job_and_refuses_another_request()
    {
        var key = ("Idempotency-Key", "Monday");

        var answers = await Task.WhenAll(Http.SubmitAsync(Quick, Day.Vrplib, key), Http.SubmitAsync(Quick, Day.Vrplib, key));
        var job = await Http.EndAsync(answers[0]);
        answers = [.. answers, await Http.SubmitAsync($"{Quick}&idempotency-key=Monday", Day.Vrplib)];

        Assert.Single(answers.Select(answer => answer.Headers.Location).Distinct());
        Assert.Equal(job.Text("ended"), (await answers[^1].ToJsonAsync()).Text("ended"));
        await Http.SubmitAsync("no-bound", Day.Vrplib, key).AssertProblemAsync(422, "key-reused", job.Text("id"));
    }

    [Fact]
    public async Task A_key_and_a_correlation_id_in_the_query_may_have_any_letters()
    {
        var query = $"{Quick}&idempotency-key={Uri.EscapeDataString("März")}&correlation-id={Uri.EscapeDataString("Köln 東")}";

        var answers = await Task.WhenAll(Http.SubmitAsync(query, Day.Vrplib), Http.SubmitAsync(query, Day.Vrplib));

        Assert.Equal(answers[0].Headers.Location, answers[1].Headers.Location);
        Assert.Equal("Köln 東", (await Http.EndAsync(answers[0])).Text("correlationId"));
        await Http.SubmitAsync(query, "a", ("Correlation-Id", "b")).AssertProblemAsync(400, "bad-request", "given twice");
    }

    [Fact]
    public async Task Cancelling_keeps_the_best_plan_so_far()
    {
        using var accepted = await Http.SubmitAsync("time-limit=600&threads=1&no-bound", Day.Vrplib);
        var running = await Http.StatusAsync(accepted, job => job["planUrl"] is not null);
        using var early = await Http.GetAsync(running.Text("planUrl"));
        Day.AssertSolvedBy(await early.ToJsonAsync(), Day.Straight);
        Assert.Equal(("running", "false"), (running.Text("state"), early.Headers.GetValues("Cvrp-Final").Single()));
        await Http.GetAsync($"{accepted.Headers.Location}/report").AssertProblemAsync(409, "not-ready", running.Text("id"));

        using var cancelled = await Http.PostAsync($"{accepted.Headers.Location}/cancel", null);

        var plan = await Http.PlanAsync(cancelled);
        Day.AssertSolvedBy(plan, Day.Straight);
        Assert.Equal("cancelled", (await Http.EndAsync(cancelled)).Text("state"));
        Assert.InRange((double)plan["cost"]!, 0, (double)running["cost"]!);
        Assert.Contains("cancelled", string.Concat(plan["warnings"]!.AsArray()));
    }

    [Theory]
    [InlineData("CAPACITY : lots", "", "input", "lots")]
    [InlineData("CAPACITY : 30", "vehicles=1", "impossible", "impossible")]
    public async Task A_job_without_a_plan_is_failed_and_its_plan_is_a_problem_with_the_cause(
        string capacity, string query, string kind, string cause)
    {
        using var accepted = await Http.SubmitAsync(query, Day.Vrplib.Replace("CAPACITY : 30", capacity));

        var job = await Http.EndAsync(accepted);

        Assert.Equal(("failed", kind), (job.Text("state"), job["error"].Text("kind")));
        await Http.GetAsync($"{accepted.Headers.Location}/plan").AssertProblemAsync(422, "no-result", cause);
    }

    [Theory]
    [InlineData("", "", "There is no instance")]
    [InlineData("time-limt=5", "a", "time-limt")]
    [InlineData("time-limit=1e6", "a", "MaxSeconds")]
    [InlineData("seed=1&seed=2", "a", "given twice")]
    [InlineData("instance=inputs/a.vrp", "a", "given twice")]
    [InlineData("instance=azure-webjobs-secrets/host.json", "", "not a blob of this service")]
    [InlineData("start-from=jobs/00000000000000000000000000000000/result.json", "a", "does not exist")]
    public Task A_bad_request_is_refused_at_once(string query, string body, string detail) =>
        Http.SubmitAsync(query, body).AssertProblemAsync(400, "bad-request", detail);

    [Fact]
    public async Task A_form_that_is_cut_short_or_has_an_unknown_file_is_refused()
    {
        using var unknown = new MultipartFormDataContent { { new StringContent("a"), "time-windows", "a.csv" } };
        using var cut = new StringContent("--b\r\n", MediaTypeHeaderValue.Parse("multipart/form-data; boundary=b"));

        await Http.PostAsync("jobs", unknown).AssertProblemAsync(400, "bad-request", "time-windows");
        await Http.PostAsync("jobs", cut).AssertProblemAsync(400, "bad-request", "form cannot be read");
    }

    [Theory]
    [InlineData("Accept", "*/*")]
    [InlineData("Expect", "100-continue")]
    [InlineData("Transfer-Encoding", "chunked")]
    public async Task A_body_is_taken_up_to_the_limit_and_refused_above_it(string header, string value)
    {
        var full = Day.Vrplib.PadRight(IApiHost.MaxBodyBytes, '\n');

        Day.AssertSolvedBy(await Http.PlanAsync(await Http.SubmitAsync(Quick, full, (header, value))), Day.Straight);
        await Http.SubmitAsync(Quick, full + '\n', (header, value)).AssertProblemAsync(413, "too-large", $"{IApiHost.MaxBodyBytes} bytes");
    }

    [Fact]
    public async Task A_compressed_body_is_unpacked_unless_it_is_cut_short_or_unpacks_to_too_much()
    {
        var packed = ApiClient.Gzip(Day.Vrplib);

        Day.AssertSolvedBy(await Http.PlanAsync(await Http.SubmitPackedAsync(Quick, packed)), Day.Straight);
        await Http.SubmitPackedAsync(Quick, packed[..^20]).AssertProblemAsync(400, "bad-request", "whole gzip");
        await Http.SubmitPackedAsync(Quick, Day.File("vrp").ToArray()).AssertProblemAsync(400, "bad-request", "whole gzip");
        await Http.SubmitPackedAsync(Quick, ApiClient.Gzip(new('a', 1_000_000))).AssertProblemAsync(413, "too-large", "MaxInputBytes");
    }

    [Fact]
    public async Task A_VROOM_request_is_answered_while_the_caller_waits()
    {
        const string Problem = """
            {"vehicles": [{"id": 1, "start_index": 0, "end_index": 0}], "jobs": [{"id": 7, "location_index": 1}],
             "matrix": [[0, 3], [4, 0]]}
            """;

        var solved = await (await Http.PostAsync("vroom", new StringContent(Problem))).ToJsonAsync();
        using var refused = await Http.PostAsync("vroom", new StringContent("{}"));

        Assert.Equal((0, 7), ((int)solved["code"]!, (int)solved["summary"]!["cost"]!));
        Assert.Equal((HttpStatusCode.BadRequest, 2), (refused.StatusCode, (int)(await refused.ToJsonAsync())["code"]!));
        Assert.Equal(HttpStatusCode.OK, (await Http.GetAsync("vroom/health")).StatusCode);
    }

    [Theory]
    [InlineData("GET", "jobs/00000000000000000000000000000000")]
    [InlineData("GET", "jobs/open/plan")]
    [InlineData("GET", "jobs/x/report")]
    [InlineData("POST", "jobs/x/changes")]
    [InlineData("POST", "jobs/00000000000000000000000000000000/cancel")]
    public Task An_unknown_job_is_not_found(string method, string path) =>
        Http.SendAsync(new(new(method), path)).AssertProblemAsync(404, "unknown-job", path.Split('/')[1]);
}

public sealed class LocalServeHttpTests(LocalServer server) : HttpTests(server), IClassFixture<LocalServer>;

[Collection(nameof(WorkerService))]
public sealed class StorageServeHttpTests(WorkerService service) : HttpTests(service);

[Collection(nameof(FunctionsService))]
public sealed class FunctionsHttpTests(FunctionsService service) : HttpTests(service);
