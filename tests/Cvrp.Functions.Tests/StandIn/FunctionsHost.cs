using System.Diagnostics;
using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Cvrp.Testing;
using Grpc.AspNetCore.Server.Model;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Cvrp.Functions.Tests.StandIn;

/// <summary>
/// Stands in for the Functions host: starts the worker from its build output, has it index its functions, and invokes them over
/// the host's protocol. It proves nothing about the real host's listeners, keys or host.json.
/// </summary>
internal sealed class FunctionsHost : IAsyncDisposable
{
    private static readonly string AppFolder = Path.Combine(
        Repository.Root,
        "functions/Cvrp.Functions",
        Path.GetRelativePath(Path.Combine(Repository.Root, "tests/Cvrp.Functions.Tests"), AppContext.BaseDirectory));

    private readonly WorkerChannel channel = new();
    private readonly WebApplication server;
    private ChildProcess? worker;

    public FunctionsHost()
    {
        TaskHub = new(this);
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.ConfigureKestrel(
            kestrel => kestrel.Listen(IPAddress.Loopback, 0, port => port.Protocols = HttpProtocols.Http2));
        builder.Services.AddSingleton(TaskHub).AddSingleton(channel).AddSingleton<IServiceMethodProvider<WorkerChannel>>(channel);
        builder.Services.AddGrpc();
        server = builder.Build();
        server.MapGrpcService<WorkerChannel>();
        server.MapGrpcService<TaskHub>();
    }

    public TaskHub TaskHub { get; }

    public List<IndexedFunction> Functions { get; } = [];

    public Dictionary<string, string> Settings { get; private set; } = [];

    /// <summary>Where the host passes HTTP requests on to.</summary>
    public Uri WorkerUrl { get; private set; } = null!;

    private string Url => server.Urls.Single();

    public async Task StartAsync(Dictionary<string, string> settings)
    {
        await server.StartAsync();
        worker = StartWorker(Settings = settings);
        if (await Task.WhenAny(channel.Connected, worker.ExitAsync()) != channel.Connected)
        {
            throw new InvalidOperationException($"The worker ended at its start: {worker.Errors}");
        }

        var app = new { functionAppDirectory = AppFolder };
        var greeting = await channel.AskAsync(new { workerInitRequest = app }, "workerInitResponse");
        WorkerUrl = new(greeting["capabilities"].Text("HttpUri"));
        var index = await channel.AskAsync(new { functionsMetadataRequest = app }, "functionMetadataResponse");
        foreach (var metadata in index["functionMetadataResults"]!.AsArray())
        {
            Functions.Add(IndexedFunction.Of(metadata!));
            var functionLoadRequest = new { functionId = Functions[^1].Name, metadata };
            await channel.AskAsync(new { functionLoadRequest }, "functionLoadResponse");
        }
    }

    public IndexedFunction Triggered(string kind) => Functions.Single(function => function.Kind == kind);

    /// <summary>The function's return value. The trigger's data, and each value of its metadata, is a TypedData.</summary>
    /// <exception cref="InvalidOperationException">The function threw.</exception>
    public async Task<JsonNode?> InvokeAsync(string name, object trigger, object? metadata = null, string? invocationId = null)
    {
        invocationId ??= Guid.NewGuid().ToString();
        var function = Functions.Single(function => function.Name == name);
        var endpoint = new { rpcBaseUrl = Url, httpBaseUrl = Url, maxGrpcMessageSizeInBytes = int.MaxValue };
        var durableClient = new { @string = JsonSerializer.Serialize(endpoint) };
        var inputData = function.Bindings
            .Where(binding => binding.Text("direction") == "In")
            .Select(binding => new { name = binding.Text("name"), data = binding == function.Trigger ? trigger : durableClient });
        var traceContext = new { traceParent = $"00-{ActivityTraceId.CreateRandom()}-{ActivitySpanId.CreateRandom()}-01" };
        var invocationRequest = new { invocationId, functionId = name, inputData, triggerMetadata = metadata, traceContext };
        return (await channel.AskAsync(new { invocationRequest }, invocationId))["returnValue"];
    }

    public async ValueTask DisposeAsync()
    {
        if (worker is not null)
        {
            await worker.DisposeAsync();
        }

        await server.DisposeAsync();
    }

    private ChildProcess StartWorker(Dictionary<string, string> settings)
    {
        var start = Isolated.Dotnet(
            Path.Combine(AppFolder, "Cvrp.Functions.dll"), "--functions-uri", Url, "--functions-worker-id", "worker",
            "--functions-request-id", "start", "--functions-grpc-max-message-length", $"{int.MaxValue}");
        start.WorkingDirectory = AppFolder;
        start.Environment["FUNCTIONS_WORKER_DIRECTORY"] = start.Environment["FUNCTIONS_APPLICATION_DIRECTORY"] = AppFolder;
        foreach (var (name, value) in settings)
        {
            start.Environment[name] = value;
        }

        return new(start);
    }
}
