using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Azure.Data.Tables;
using Cvrp.Cli;
using Cvrp.Pipeline.Activities;
using Cvrp.Pipeline.Orchestrators;
using DurableTask.Core;
using Newtonsoft.Json.Linq;

namespace Cvrp.Pipeline.Tests;

public sealed class WorkerTests(Emulator emulator) : IAsyncDisposable
{
    private readonly Cluster cluster = new(emulator.NewAccount());

    [Fact]
    public async Task Two_hundred_uploads_at_once_get_one_result_each()
    {
        // An emulator of its own, because Azurite slows down with every blob that it holds.
        await using var azurite = await Azurite.StartAsync();
        await using var loaded = new Cluster(azurite.NewAccount());
        await loaded.StartWorkersAsync(2);

        var run = await LoadRun.RunAsync(loaded, 200, searchEvery: 5);

        Assert.Equal(new(Plans: 180, Errors: 20, Results: 200, Jobs: 200, run.Seconds), run);
    }

    [Fact]
    public async Task Ten_thousand_guesses_keep_every_history_short_and_every_payload_small()
    {
        string[] options = ["epsilon=1/125", "copies=1", "threads=4", "no_improve=true", "no_bound=true"];
        await cluster.StartWorkersAsync(1);

        var job = await cluster.EndOfAsync(await cluster.Account.UploadAsync(Sample.Name, Sample.Small.File, options));

        var plan = await Sample.Small.OnlyResultAsync(cluster.Account, job.Id);
        Assert.InRange(plan.Candidates.Sum(candidate => candidate.Tried ?? 0), 10_000, 1_000_000);
        Assert.Equal(Sample.RoutesOf(Sample.Small.SolveEmbedded(options)), Sample.RoutesOf(plan));
        Assert.Contains("copies", job.Workers.Values.Single());

        // A new history overwrites the rows of the one before, so a partition has as many rows as its longest history.
        var events = History();
        Assert.InRange(events.CountBy(row => row.PartitionKey).Max(history => history.Value), 10, 60);
        Assert.InRange(
            events.SelectMany(row => row.Select(cell => cell.Value).OfType<string>()).Max(Encoding.Unicode.GetByteCount),
            100,
            45 * 1024);
        Assert.DoesNotContain(
            cluster.Account.Blobs.GetBlobContainers(),
            container => container.Name.EndsWith("largemessages", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Waves_of_guesses_on_real_queues_each_start_a_new_history_and_lose_no_guess()
    {
        string[] options = ["epsilon=1/20", "threads=2", "no_improve=true", "no_bound=true"];
        var host = new DirectHost(cluster.Account);
        var id = await host.UploadAsync(Sample.Small.File, options);

        // Estimates this long make several waves of little work. The test stands in for the job's own orchestration.
        var prepared = await host.AttemptAsync(nameof(PrepareActivity), JsonSerializer.Serialize(new PrepareInput(id)));
        var job = JsonSerializer.Deserialize<Step<JobPosition>>(
            Regex.Replace(prepared, "(\"SecondsPer(Guess|Copy)\"):[^,}]+", "$1:0.6"))!.Result!;
        cluster.Environment["Cvrp__StartGraceSeconds"] = "3600";
        await cluster.StartWorkersAsync(1);
        job = await OrchestrateAsync(nameof(GuessOrchestrator), job);
        await host.AttemptAsync(
            nameof(BaselineActivity), JsonSerializer.Serialize(new BaselineInput(id, job.BaselineBudget(DateTime.UtcNow))));
        await host.AttemptAsync(nameof(ConcludeActivity), JsonSerializer.Serialize(new ConcludeInput(id, job.Outline, job.Waves)));

        var plan = await Sample.Small.OnlyResultAsync(cluster.Account, id);
        Assert.Equivalent(Sample.Small.SolveEmbedded(options).Candidates, plan.Candidates, strict: true);
        Assert.InRange(job.Waves, 3, 100);

        // One wave of two lanes has 8 rows for its activities, and at most 13 others.
        Assert.InRange(History().Count, 8, 21);
    }

    [Fact]
    public async Task A_worker_with_one_slot_gives_both_the_search_and_the_bound_their_turn()
    {
        await cluster.StartWorkersAsync(1, "--slots", "1");
        await cluster.EndOfAsync(await cluster.Account.UploadAsync("warm-up.vrp", Sample.Small.File, "iterations=1000"));

        var job = await cluster.EndOfAsync(
            await cluster.Account.UploadAsync(
                Sample.Name, Sample.Large.File, "time_limit=8", "threads=3", "target_gap=0", "algorithm=itp"));

        var plan = Sample.Large.Checked(await cluster.Jobs.ReadPlanAsync(job));
        Assert.InRange(plan.LowerBound!.Value, 1, plan.Cost);
        Assert.True(plan.Cost < plan.Candidates.Single().Cost);
    }

    [Fact]
    public async Task Logs_carry_the_job_id_as_a_field_and_reach_a_configured_collector()
    {
        using var collector = new TcpListener(IPAddress.Loopback, 0);
        collector.Start();
        cluster.Environment["Logging__Console__FormatterName"] = "json";
        cluster.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = $"http://{collector.LocalEndpoint}";
        cluster.Environment["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        cluster.Environment["OTEL_BSP_SCHEDULE_DELAY"] = cluster.Environment["OTEL_BLRP_SCHEDULE_DELAY"] = "100";
        var worker = (await cluster.StartWorkersAsync(1))[0];

        var id = await cluster.Account.UploadAsync(Sample.Name, Sample.Tiny.File);

        Assert.True(await worker.PrintsAsync($"\"JobId\":\"{id}\""));
        HashSet<string> awaited = ["/v1/logs", "/v1/traces"];
        while (awaited.Count > 0)
        {
            var request = await AnswerAsync(collector).WaitAsync(TimeSpan.FromMinutes(2));
            awaited.RemoveWhere(
                path => request.Contains(path, StringComparison.Ordinal) && request.Contains(id, StringComparison.Ordinal));
        }
    }

    public ValueTask DisposeAsync() => cluster.DisposeAsync();

    private List<TableEntity> History() =>
        [.. new TableClient(cluster.Account.ConnectionString, $"{PipelineTasks.TaskHub}History").Query<TableEntity>()];

    private async Task<JobPosition> OrchestrateAsync(string orchestrator, JobPosition job)
    {
        using var service = new ServiceClient(cluster.Account.ConnectionString);
        var client = new TaskHubClient(service.Hub.Connect());
        await client.CreateOrchestrationInstanceAsync(
            orchestrator, PipelineTasks.Version, orchestrator, new JRaw(JsonSerializer.Serialize(job)));
        await Eventually.TrueAsync(
            $"{orchestrator} to complete",
            async () => await client.GetOrchestrationStateAsync(orchestrator)
                is { OrchestrationStatus: OrchestrationStatus.Completed });
        return JsonSerializer.Deserialize<JobPosition>((await client.GetOrchestrationStateAsync(orchestrator))!.Output)!;
    }

    // Takes one HTTP request. The sender closes the connection when it has read the answer.
    private static async Task<string> AnswerAsync(TcpListener listener)
    {
        using var client = await listener.AcceptTcpClientAsync();
        using var reader = new StreamReader(client.GetStream(), Encoding.Latin1);
        var firstLine = await reader.ReadLineAsync();
        await client.GetStream().WriteAsync("HTTP/1.1 200 OK\r\nContent-Length: 0\r\nConnection: close\r\n\r\n"u8.ToArray());
        return firstLine + await reader.ReadToEndAsync();
    }
}
