using System.Net;
using Azure.Monitor.OpenTelemetry.Exporter;
using Cvrp.Functions.Tests.StandIn;
using Cvrp.Testing;

namespace Cvrp.Functions.Tests;

/// <summary>HTTP and telemetry where only the Functions host has a say.</summary>
[Collection(nameof(FunctionsService))]
public sealed class FunctionsHostTests(FunctionsService service)
{
    private HttpClient Http => service.Http;

    [Fact]
    public void The_OpenAPI_file_is_valid_and_lists_exactly_the_routes_which_all_need_a_key()
    {
        var functions = service.Host.Functions.Where(f => f.Kind == "httpTrigger" && f.Name is not ("GetPage" or "GetPageFile")).ToList();

        Assert.Empty(OpenApiFile.Parsed.Diagnostic!.Errors.Concat(OpenApiFile.Parsed.Diagnostic.Warnings));
        Assert.Equal(
            functions.Select(f => $"{f.Trigger["methods"]!.AsArray().Single()} /{f.Trigger.Text("route")} {f.Name}").Order(),
            OpenApiFile.Operations.Select(o => $"{o.Method.Method.ToLowerInvariant()} /api{o.Path} {o.Operation.OperationId}").Order());
        Assert.All(functions, function => Assert.Equal("Function", function.Trigger.Text("authLevel")));
    }

    [Fact]
    public async Task A_job_that_could_not_be_started_is_a_fault_to_its_caller_and_the_timer_starts_it_once()
    {
        var key = ("Idempotency-Key", "during the outage");
        service.Host.TaskHub.RefusesStarts = true;
        await Http.SubmitAsync("no-improve", Day.Vrplib, key).AssertProblemAsync(500, "fault", "try again");
        service.Host.TaskHub.RefusesStarts = false;
        using var repeated = await Http.SubmitAsync("no-improve", Day.Vrplib, key);
        var id = (await repeated.ToJsonAsync()).Text("id");

        await Eventually.TrueAsync("the timer to start the job", async () =>
        {
            await service.Host.TimerDueAsync("RecoverJobs");
            return service.Host.TaskHub.Starts.Any(start => start.InstanceId == id);
        });

        Day.AssertSolvedBy(await Http.PlanAsync(repeated), Day.Straight);
        Assert.Single(service.Host.TaskHub.Starts, start => start.InstanceId == id);
    }

    [Fact]
    public async Task A_body_near_the_hosts_limit_is_pointed_to_inputs_and_to_gzip_which_both_take_more()
    {
        var file = Day.Vrplib.PadRight(FunctionsService.HostBodyLimit, '\n');
        using var bare = new HttpClient(new HttpFront(service.Host)) { BaseAddress = Http.BaseAddress };

        await Http.SubmitAsync("", file).AssertProblemAsync(413, "too-large", "?instance=inputs/");
        Assert.Equal(HttpStatusCode.InternalServerError, (await bare.SubmitAsync("", file + '\n')).StatusCode);

        await service.UploadAsync("inputs/large.vrp", new(file + '\n'));
        Day.AssertSolvedBy(await Http.PlanAsync(await Http.SubmitAsync("instance=inputs/large.vrp&no-improve&no-bound", "")), Day.Straight);
        Day.AssertSolvedBy(
            await Http.PlanAsync(await Http.SubmitPackedAsync("no-improve&no-bound", ApiClient.Gzip(file + '\n'))), Day.Straight);
    }

    [Fact]
    public async Task The_worker_does_not_wait_out_a_request_that_the_host_cannot_pass_on_and_names_its_header()
    {
        var front = new HttpFront(service.Host);
        using var http = new HttpClient(front) { BaseAddress = Http.BaseAddress };

        using var answer = await http.SubmitAsync("", Day.Vrplib, ("Correlation-Id", "Köln"));

        Assert.Equal(HttpStatusCode.InternalServerError, answer.StatusCode);
        Assert.Contains("'Correlation-Id' is not ASCII", front.LastFailure);
    }

    [Fact]
    public async Task Members_of_a_JSON_body_that_the_host_takes_for_binding_data_change_nothing()
    {
        using var accepted = await Http.SubmitAsync("", """{"headers": "Köln", "request": 1, "durable": 2}""");

        Assert.Equal("input", (await Http.EndAsync(accepted))["error"].Text("kind"));
    }

    // Only the options are made here: the exporter itself would report to Microsoft.
    [Fact]
    public void Application_Insights_gets_every_trace_and_log_line_which_the_exporters_defaults_would_not_send()
    {
        AzureMonitorExporterOptions usual = new(), ours = Telemetry.KeepEverything(new());

        Assert.Equal((5.0, true), (usual.TracesPerSecond, usual.EnableTraceBasedLogsSampler));
        Assert.Equal((null, 1f, false), (ours.TracesPerSecond, ours.SamplingRatio, ours.EnableTraceBasedLogsSampler));
    }
}
