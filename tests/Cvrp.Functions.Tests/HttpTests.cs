using System.Net;
using System.Net.Http.Headers;
using System.Text.Json.Nodes;
using Cvrp.Functions.Tests.StandIn;
using Cvrp.Testing;

namespace Cvrp.Functions.Tests;

[Collection(nameof(FunctionsService))]
public sealed class HttpTests(FunctionsService service)
{
    private HttpClient Http => service.Http;

    [Fact]
    public void The_OpenAPI_file_is_valid_and_lists_exactly_the_routes_which_all_need_a_key()
    {
        var functions = service.Host.Functions.Where(function => function.Kind == "httpTrigger").ToList();

        Assert.Empty(OpenApiFile.Parsed.Diagnostic!.Errors.Concat(OpenApiFile.Parsed.Diagnostic.Warnings));
        Assert.Equal(
            functions.Select(f => $"{f.Trigger["methods"]!.AsArray().Single()} /{f.Trigger.Text("route")} {f.Name}").Order(),
            OpenApiFile.Operations.Select(o => $"{o.Method.Method.ToLowerInvariant()} {o.Path} {o.Operation.OperationId}").Order());
        Assert.All(functions, function => Assert.Equal("Function", function.Trigger.Text("authLevel")));
    }

    [Fact]
    public async Task A_posted_file_gets_a_status_URL_that_leads_to_a_checked_plan_and_its_report()
    {
        using var accepted = await PostAsync("name=day.vrp&iterations=100&code=the-key", Day.Vrplib, ("Correlation-Id", "by http"));
        var id = (await accepted.ToJsonAsync()).Text("id");
        Assert.Equal(HttpStatusCode.Accepted, accepted.StatusCode);
        Assert.Equal(new Uri($"{FunctionsService.PublicUrl}jobs/{id}"), accepted.Headers.Location);

        var job = await EndAsync(accepted);

        using var plan = await Http.GetAsync(job.Text("planUrl"));
        Day.AssertSolvedBy(await plan.ToJsonAsync(), Day.Straight);
        Assert.Equal(("completed", "day.vrp"), (job.Text("state"), job.Text("name")));
        Assert.Equal(["true"], plan.Headers.GetValues("Cvrp-Final"));
        Assert.Contains("<html", await Http.GetStringAsync(job.Text("reportUrl")));
        Assert.Equal(id, (await service.EventAsync("by http")).MessageId);
        Assert.DoesNotContain("the-key", (await service.DownloadAsync($"jobs/{id}/job.json")).ToJsonString());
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

        var plan = await PlanAsync(await Http.PostAsync("jobs?iterations=100&threads=1&no-bound", form));

        Day.AssertSolvedBy(plan, Day.Road);
        Assert.Contains("13 of the stops are new", string.Concat(plan["warnings"]!.AsArray()));
    }

    [Fact]
    public async Task A_request_may_name_blobs_in_place_of_files()
    {
        await service.UploadAsync("inputs/day 1.json", Day.File("json"));
        await service.UploadAsync("inputs/roads.csv", new(Day.Matrix));

        var plan = await PlanAsync(await PostAsync("instance=inputs/day%201.json&matrix=inputs/roads.csv&no-improve&no-bound", ""));

        Day.AssertSolvedBy(plan, Day.Road);
    }

    [Fact]
    public async Task An_idempotency_key_gives_one_job_and_refuses_another_request()
    {
        var key = ("Idempotency-Key", "Monday");

        var answers = await Task.WhenAll(PostAsync("no-improve", Day.Vrplib, key), PostAsync("no-improve", Day.Vrplib, key));
        var id = (await EndAsync(answers[0])).Text("id");
        answers = [.. answers, await PostAsync("no-improve", Day.Vrplib, key)];

        Assert.Single(answers.Select(answer => answer.Headers.Location).Distinct());
        Assert.Single(service.Host.TaskHub.Starts, start => start.InstanceId == id);
        await AssertProblemAsync(await PostAsync("no-bound", Day.Vrplib, key), 422, "key-reused", id);
    }

    [Fact]
    public async Task Cancelling_keeps_the_best_plan_so_far()
    {
        using var accepted = await PostAsync("time-limit=600&threads=1&no-bound", Day.Vrplib);
        var running = await StatusAsync(accepted, job => job["planUrl"] is not null);
        using var early = await Http.GetAsync(running.Text("planUrl"));
        Assert.Equal(("running", "false"), (running.Text("state"), early.Headers.GetValues("Cvrp-Final").Single()));
        await AssertProblemAsync(await Http.GetAsync($"{accepted.Headers.Location}/report"), 409, "not-ready", running.Text("id"));

        using var cancelled = await Http.PostAsync($"{accepted.Headers.Location}/cancel", null);

        var plan = await PlanAsync(cancelled);
        Day.AssertSolvedBy(plan, Day.Straight);
        Assert.Equal("cancelled", (await EndAsync(cancelled)).Text("state"));
        Assert.InRange((double)plan["cost"]!, 0, (double)running["cost"]!);
    }

    [Fact]
    public async Task A_bad_file_is_a_failed_job_whose_plan_is_a_problem_with_the_cause()
    {
        using var accepted = await PostAsync("name=a.vrp", Day.Vrplib.Replace("CAPACITY : 30", "CAPACITY : lots"));

        Assert.Equal("failed", (await EndAsync(accepted)).Text("state"));
        await AssertProblemAsync(await Http.GetAsync($"{accepted.Headers.Location}/plan"), 422, "no-result", "lots");
    }

    [Theory]
    [InlineData("", "", "There is no instance")]
    [InlineData("time-limt=5", "a", "time-limt")]
    [InlineData("time-limit=1e6", "a", "MaxSeconds")]
    [InlineData("seed=1&seed=2", "a", "given twice")]
    [InlineData("instance=inputs/a.vrp", "a", "given twice")]
    [InlineData("instance=azure-webjobs-secrets/host.json", "", "not a blob of this service")]
    public async Task A_bad_request_is_refused_at_once(string query, string body, string detail) =>
        await AssertProblemAsync(await PostAsync(query, body), 400, "bad-request", detail);

    [Fact]
    public async Task A_form_that_is_cut_short_or_has_an_unknown_file_is_refused()
    {
        using var unknown = new MultipartFormDataContent { { new StringContent("a"), "time-windows", "a.csv" } };
        using var cut = new StringContent("--b\r\n", MediaTypeHeaderValue.Parse("multipart/form-data; boundary=b"));

        await AssertProblemAsync(await Http.PostAsync("jobs", unknown), 400, "bad-request", "time-windows");
        await AssertProblemAsync(await Http.PostAsync("jobs", cut), 400, "bad-request", "form cannot be read");
    }

    [Fact]
    public async Task A_body_above_the_limit_is_refused_unread()
    {
        using var refused = await PostAsync("", new string('a', FunctionsService.MaxInputBytes + 1), ("Expect", "100-continue"));

        await AssertProblemAsync(refused, 413, "too-large", "MaxInputBytes");
    }

    [Theory]
    [InlineData("GET", "jobs/00000000000000000000000000000000")]
    [InlineData("GET", "jobs/open/plan")]
    [InlineData("GET", "jobs/x/report")]
    [InlineData("POST", "jobs/00000000000000000000000000000000/cancel")]
    public async Task An_unknown_job_is_not_found(string method, string path) =>
        await AssertProblemAsync(await Http.SendAsync(new(new(method), path)), 404, "unknown-job", path.Split('/')[1]);

    [Fact]
    public async Task A_job_that_could_not_be_started_is_a_fault_to_its_caller_and_the_timer_starts_it()
    {
        var key = ("Idempotency-Key", "during the outage");
        service.Host.TaskHub.RefusesStarts = true;
        using var refused = await PostAsync("no-improve", Day.Vrplib, key);
        service.Host.TaskHub.RefusesStarts = false;
        await AssertProblemAsync(refused, 500, "fault", "try again");
        using var repeated = await PostAsync("no-improve", Day.Vrplib, key);
        var id = (await repeated.ToJsonAsync()).Text("id");

        await Eventually.TrueAsync("the timer to start the job", async () =>
        {
            await service.Host.TimerDueAsync("RecoverJobs");
            return service.Host.TaskHub.Starts.Any(start => start.InstanceId == id);
        });

        Day.AssertSolvedBy(await PlanAsync(repeated), Day.Straight);
    }

    private static async Task AssertProblemAsync(HttpResponseMessage response, int status, string code, string detail)
    {
        var problem = await response.ToJsonAsync();
        Assert.Equal((status, status, code), ((int)response.StatusCode, (int)problem["status"]!, problem.Text("code")));
        Assert.Contains(detail, problem.Text("detail"));
    }

    // With the media type that curl sends by default.
    private Task<HttpResponseMessage> PostAsync(string query, string body, params (string Name, string Value)[] headers)
    {
        var content = new StringContent(body, null, "application/x-www-form-urlencoded");
        var request = new HttpRequestMessage(HttpMethod.Post, $"jobs?{query}") { Content = content };
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        return Http.SendAsync(request);
    }

    private async Task<JsonNode> StatusAsync(HttpResponseMessage accepted, Func<JsonNode, bool> holds)
    {
        var url = (await accepted.ToJsonAsync()).Text("statusUrl");
        return await Eventually.GetAsync(
            url, async () => JsonNode.Parse(await Http.GetStringAsync(url)) is { } job && holds(job) ? job : null);
    }

    private async Task<JsonNode> EndAsync(HttpResponseMessage accepted)
    {
        await service.Host.TaskHub.EndOf((await accepted.ToJsonAsync()).Text("id"));
        return await StatusAsync(accepted, job => job["ended"] is not null);
    }

    private async Task<JsonNode> PlanAsync(HttpResponseMessage accepted) =>
        JsonNode.Parse(await Http.GetStringAsync((await EndAsync(accepted)).Text("planUrl")))!;
}
