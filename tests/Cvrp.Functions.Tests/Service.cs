using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Azure.Messaging.ServiceBus;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Cvrp.Pipeline.Jobs;
using Cvrp.Pipeline.ServiceBus;
using Cvrp.Testing;

namespace Cvrp.Functions.Tests;

/// <summary>The service under one of its hosts, with storage and a broker of its own, seen through the real clients.</summary>
public abstract class Service : IAsyncLifetime
{
    private readonly ConcurrentQueue<ServiceBusReceivedMessage> events = new();
    private readonly ConcurrentQueue<ServiceBusReceivedMessage> deadLetters = new();
    private readonly List<ServiceBusProcessor> processors = [];
    private ServiceBusClient bus = null!;

    internal Azurite Azurite { get; private set; } = null!;

    internal TestAccount Account { get; private set; } = null!;

    internal ServiceBusBroker Broker { get; } = new(Queues.Requests);

    public async ValueTask InitializeAsync()
    {
        Azurite = await Azurite.StartAsync();
        Account = Azurite.NewAccount();
        await new JobStore(Account.Blobs).CreateContainersAsync();
        bus = new(Broker.ConnectionString);
        await ReceiveAsync(Queues.Events, SubQueue.None, message => Task.Run(() => events.Enqueue(message)));
        await ReceiveAsync(Queues.Requests, SubQueue.DeadLetter, message => Task.Run(() => deadLetters.Enqueue(message)));
        await StartHostAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(processors.Select(processor => processor.CloseAsync()));
        await StopHostAsync();
        await bus.DisposeAsync();
        Broker.Dispose();
        await Azurite.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    internal Task ReceiveAsync(string queue, SubQueue part, Func<ServiceBusReceivedMessage, Task> handle)
    {
        var processor = bus.CreateProcessor(queue, new ServiceBusProcessorOptions { SubQueue = part, MaxConcurrentCalls = 2 });
        processor.ProcessMessageAsync += delivery => handle(delivery.Message);
        processor.ProcessErrorAsync += fault => Task.Run(() => TestContext.Current.SendDiagnosticMessage($"{fault.Exception}"));
        processors.Add(processor);
        return processor.StartProcessingAsync();
    }

    /// <summary>Returns when the service has settled the messages.</summary>
    internal async Task SendAsync(params ServiceBusMessage[] requests)
    {
        await using var sender = bus.CreateSender(Queues.Requests);
        await Task.WhenAll(requests.Select(request => sender.SendMessageAsync(request)));
        await Eventually.TrueAsync("the requests to be settled", () => Task.FromResult(Broker.IsDrained(Queues.Requests)));
    }

    internal IEnumerable<ServiceBusReceivedMessage> EventsFor(string correlationId) =>
        events.Where(message => message.CorrelationId == correlationId);

    internal Task<ServiceBusReceivedMessage> EventAsync(string correlationId) => Eventually.GetAsync(
        $"the event for {correlationId}",
        () => deadLetters.FirstOrDefault(letter => (letter.CorrelationId ?? letter.MessageId) == correlationId) is { } refused
            ? throw new InvalidOperationException($"{refused.DeadLetterReason}: {refused.DeadLetterErrorDescription}")
            : Task.FromResult(EventsFor(correlationId).FirstOrDefault()));

    internal Task<ServiceBusReceivedMessage> EventOfJobAsync(string jobId) => Eventually.GetAsync(
        $"the event of job {jobId}", () => Task.FromResult(events.FirstOrDefault(message => message.MessageId == jobId)));

    internal Task<ServiceBusReceivedMessage> DeadLetterAsync(string messageId) => Eventually.GetAsync(
        $"the dead letter {messageId}", () => Task.FromResult(deadLetters.FirstOrDefault(letter => letter.MessageId == messageId)));

    internal Task UploadAsync(string path, BinaryData content, Dictionary<string, string>? metadata = null) =>
        BlobAt(path).UploadAsync(content, new BlobUploadOptions { Metadata = metadata });

    /// <summary>Waits for a blob named as <c>container/blob</c>.</summary>
    internal async Task<JsonNode> DownloadAsync(string path) =>
        (await Eventually.GetAsync(path, () => BlobAt(path).TryReadAsync())).Content.ToJson();

    protected abstract Task StartHostAsync();

    protected abstract ValueTask StopHostAsync();

    private BlobClient BlobAt(string path) =>
        Account.Blobs.GetBlobContainerClient(path.Split('/')[0]).GetBlobClient(path.Split('/', 2)[1]);
}
