using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.AspNetCore.Server.Model;
using Grpc.Core;

namespace Cvrp.Functions.Tests.StandIn;

/// <summary>
/// The host's end of the gRPC stream to the worker. The protocol's classes are internal to the worker's package, so messages
/// are written here in their JSON form and converted with that package's own descriptor.
/// </summary>
internal sealed class WorkerChannel : IServiceMethodProvider<WorkerChannel>
{
    private static readonly MessageDescriptor Protocol = (MessageDescriptor)Assembly.Load("Microsoft.Azure.Functions.Worker.Grpc")
        .GetTypes().Single(type => type.Name == "StreamingMessage").GetProperty("Descriptor")!.GetValue(null)!;

    private static readonly Marshaller<JsonNode> AsJson = new(
        message => JsonParser.Default.Parse(message.ToJsonString(), Protocol).ToByteArray(),
        bytes => JsonNode.Parse(JsonFormatter.Default.Format(Protocol.Parser.ParseFrom(bytes)))!);

    private readonly Channel<JsonNode> outbox = Channel.CreateUnbounded<JsonNode>();
    private readonly ConcurrentDictionary<string, TaskCompletionSource<JsonNode>> answers = new();

    /// <summary>Completes when the worker has connected.</summary>
    public Task Connected => AnswerTo("startStream").Task;

    /// <param name="message">A StreamingMessage.</param>
    /// <param name="answer">The id of the invocation, or else the name of the response.</param>
    /// <exception cref="InvalidOperationException">The worker reports a failure.</exception>
    public async Task<JsonNode> AskAsync(object message, string answer)
    {
        await outbox.Writer.WriteAsync(JsonSerializer.SerializeToNode(message)!);
        var response = await AnswerTo(answer).Task.WaitAsync(TimeSpan.FromMinutes(4));
        answers.TryRemove(answer, out _);
        return (string?)response["result"]?["status"] == "Success"
            ? response
            : throw new InvalidOperationException((string?)response["result"]?["exception"]?["message"] ?? response.ToJsonString());
    }

    public void OnServiceMethodDiscovery(ServiceMethodProviderContext<WorkerChannel> context) =>
        context.AddDuplexStreamingMethod<JsonNode, JsonNode>(
            new(MethodType.DuplexStreaming, "AzureFunctionsRpcMessages.FunctionRpc", "EventStream", AsJson, AsJson),
            [],
            (_, input, output, call) => Task.WhenAny(ReadAsync(input), WriteAsync(output, call.CancellationToken)).Unwrap());

    private async Task ReadAsync(IAsyncStreamReader<JsonNode> fromWorker)
    {
        await foreach (var message in fromWorker.ReadAllAsync())
        {
            var (kind, content) = message.AsObject().Single(field => field.Key != "requestId");
            if (kind != "rpcLog")
            {
                AnswerTo((string?)content!["invocationId"] ?? kind).SetResult(content);
            }
        }
    }

    private async Task WriteAsync(IServerStreamWriter<JsonNode> toWorker, CancellationToken ended)
    {
        await foreach (var message in outbox.Reader.ReadAllAsync(ended))
        {
            await toWorker.WriteAsync(message, ended);
        }
    }

    private TaskCompletionSource<JsonNode> AnswerTo(string name) =>
        answers.GetOrAdd(name, _ => new(TaskCreationOptions.RunContinuationsAsynchronously));
}
