using System.Net;
using Cvrp.Cli;
using Cvrp.Http;
using Cvrp.Pipeline.Intake;
using Cvrp.Testing;
using Microsoft.Extensions.Logging.Abstractions;

namespace Cvrp.Functions.Tests;

/// <summary>What only <c>cvrp serve</c> has: its guard, and the bounds of its own process.</summary>
public sealed class ServeTests(LocalServer local) : IClassFixture<LocalServer>
{
    private const string Quick = "no-improve&no-bound&threads=1";
    private const string Endless = "time-limit=600&threads=1&no-bound";

    [Theory]
    [InlineData("Origin", "https://shop.example", "other site")]
    [InlineData("Origin", "http://127.0.0.1:1", "other site")]
    [InlineData("Origin", "null", "other site")]
    [InlineData("Sec-Fetch-Site", "cross-site", "other site")]
    [InlineData("Sec-Fetch-Site", "same-site", "other site")]
    [InlineData("Host", "shop.example", "only as localhost")]
    [InlineData("Host", "localhost.shop.example", "only as localhost")]
    public async Task Without_a_key_other_sites_and_names_are_refused(string header, string value, string detail)
    {
        await local.Http.SubmitAsync(Quick, Day.Vrplib, (header, value)).AssertProblemAsync(403, "foreign-request", detail);
        await local.Http.SendAsync(HttpMethod.Get, "jobs/x", null, (header, value)).AssertProblemAsync(403, "foreign-request", detail);
    }

    [Theory]
    [InlineData("localhost")]
    [InlineData("127.0.0.1")]
    [InlineData("[::1]")]
    public async Task Without_a_key_the_servers_own_page_is_answered(string name)
    {
        var host = $"{name}:{local.Http.BaseAddress!.Port}";

        (string, string)[] ownPage = [("Host", host), ("Origin", $"http://{host}"), ("Sec-Fetch-Site", "same-origin")];
        using var accepted = await local.Http.SubmitAsync(Quick, Day.Vrplib, [.. ownPage, ("Correlation-Id", "Köln")]);

        Assert.Equal((host, "Köln"), (accepted.Headers.Location!.Authority, (await accepted.ToJsonAsync()).Text("correlationId")));
    }

    [Fact]
    public async Task With_a_key_only_its_callers_are_answered_under_any_name()
    {
        await using var server = await Server.StartAsync(["CVRP_API_KEY=open sesame"]);
        var key = ("x-functions-key", "open sesame");

        await server.Http.SubmitAsync(Quick, Day.Vrplib).AssertProblemAsync(401, "unauthorized", "x-functions-key");
        await server.Http.SubmitAsync(Quick, Day.Vrplib, ("x-functions-key", "open")).AssertProblemAsync(401, "unauthorized", "key");
        await server.Http.GetAsync("../API/jobs/x/plan").AssertProblemAsync(401, "unauthorized", "key");
        await server.Http.GetAsync("jobs/x?code=open%20sesame").AssertProblemAsync(404, "unknown-job", "x");
        using var accepted = await server.Http.SubmitAsync(
            Quick, Day.Vrplib, key, ("X-Forwarded-Host", "routes.example"), ("X-Forwarded-Proto", "https"));

        Assert.StartsWith("https://routes.example/api/jobs/", $"{accepted.Headers.Location}");
        Assert.DoesNotContain("sesame", server.Process.Output + server.Process.Errors);
    }

    // The server does not wait for it, so nothing else would notice if it failed.
    [Fact]
    public async Task The_rehearsal_at_the_start_runs_to_its_end() => Assert.Null(await Record.ExceptionAsync(Rehearsal.RunAsync));

    [Fact]
    public async Task Any_site_may_link_to_the_page_and_it_needs_no_key()
    {
        await using var locked = await Server.StartAsync(["CVRP_API_KEY=open sesame"]);

        Assert.Equal(HttpStatusCode.OK, (await locked.Http.GetAsync("../")).StatusCode);
        using var linked = await local.Http.SendAsync(HttpMethod.Get, "../", null, ("Sec-Fetch-Site", "cross-site"));
        Assert.Equal(HttpStatusCode.OK, linked.StatusCode);
        await locked.Http.PostAsync("readings", null).AssertProblemAsync(401, "unauthorized", "key");
    }

    // Nothing listens here: these are only the options.
    [Theory]
    [InlineData("0.0.0.0", null, "needs a key")]
    [InlineData("::", " ", "needs a key")]
    [InlineData("my-laptop", "key", "an IP address")]
    [InlineData(null, "schlüssel", "ASCII")]
    public void An_address_beyond_loopback_needs_a_key(string? host, string? key, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => ServeOptions.Of(host, 0, key)).Message);

    [Fact]
    public async Task A_port_that_is_taken_is_one_line_and_exit_1()
    {
        await using var second = Server.Run([], "--port", $"{local.Http.BaseAddress!.Port}");

        Assert.Equal(1, await second.ExitAsync());
        Assert.StartsWith("error: Cannot listen on 127.0.0.1", Assert.Single((second.Output + second.Errors).Trim().Split('\n')));
    }

    [Fact]
    public async Task A_full_queue_refuses_until_there_is_room_and_only_the_latest_results_are_kept()
    {
        await using var server = await Server.StartAsync([], "--slots", "1", "--queue", "1", "--keep", "2");
        var (http, key) = (server.Http, ("Idempotency-Key", "waits"));
        var (running, waiting) = (await http.SubmitAsync(Endless, Day.Vrplib), await http.SubmitAsync(Quick, Day.Vrplib, key));

        var refused = http.SubmitAsync(Quick, Day.Vrplib);
        Assert.NotNull((await refused).Headers.RetryAfter);
        await refused.AssertProblemAsync(503, "busy", "queue is full");
        Assert.Equal("queued", (await (await http.SubmitAsync(Quick, Day.Vrplib, key)).ToJsonAsync()).Text("state"));

        var cancelled = await (await http.PostAsync($"{waiting.Headers.Location}/cancel", null)).ToJsonAsync();
        Assert.Equal(("cancelled", "cancelled"), (cancelled.Text("state"), cancelled["error"].Text("kind")));
        var next = await http.SubmitAsync(Quick, Day.Vrplib);
        await http.PostAsync($"{running.Headers.Location}/cancel", null);

        Day.AssertSolvedBy(await http.PlanAsync(next), Day.Straight);
        Assert.Equal(HttpStatusCode.OK, (await http.GetAsync(running.Headers.Location)).StatusCode);
        await http.GetAsync(waiting.Headers.Location).AssertProblemAsync(404, "unknown-job", "no job");
    }

    [Fact]
    public async Task Waiting_files_and_kept_results_are_bounded_in_bytes_too()
    {
        var limits = new LocalLimits { Slots = 1, WaitingBytes = Day.Vrplib.Length, KeptBytes = 1 };
        var jobs = new LocalJobs(new(), limits, NullLogger<LocalJobs>.Instance);
        var (running, waiting) = (await SubmitAsync("time-limit=600"), await SubmitAsync("no-improve=true"));

        await Assert.ThrowsAsync<ServiceBusyException>(() => SubmitAsync("no-improve=true"));
        await jobs.CancelAsync(running);

        await Eventually.TrueAsync("the second job", async () => (await jobs.FindAsync(waiting, default))!.HasEnded);
        Assert.Null(await jobs.FindAsync(running, default));

        async Task<string> SubmitAsync(string option) => (await jobs.SubmitAsync(
            new(JobInput.FromContent("day", Day.File("vrp"))) { Options = TestAccount.Pairs(option, "no-bound=true") })).Job.Id;
    }

    [Fact]
    public async Task A_job_without_a_time_limit_ends_at_the_operators_and_one_with_too_many_guesses_is_refused()
    {
        await using var server = await Server.StartAsync(["Cvrp__MaxSeconds=0.5", "Cvrp__MaxGuesses=20"]);

        var plan = await server.Http.PlanAsync(await server.Http.SubmitAsync("iterations=1000000000000&no-bound", Day.Vrplib));
        var refused = await server.Http.EndAsync(await server.Http.SubmitAsync("epsilon=1/40&no-improve", Day.Vrplib));

        Assert.Contains("Cvrp__MaxSeconds", string.Concat(plan["warnings"]!.AsArray()));
        Assert.Contains("Cvrp__MaxGuesses", refused["error"].Text("message"));
    }
}
