using System.Collections.Concurrent;
using Azure.Messaging.ServiceBus;
using Cvrp.Pipeline.ServiceBus;

namespace Cvrp.Benchmarks;

/// <summary>The service's caller. It keeps so many requests open, and hears of their ends by events, which cost storage nothing.</summary>
internal sealed class SoakSender(string connection, int mostOpen) : IAsyncDisposable
{
    // Longer than the service takes to notice a job that stands still.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly ServiceBusClient bus = new(connection);
    private readonly SemaphoreSlim room = new(mostOpen);
    private readonly ConcurrentDictionary<string, string> firstEvents = new();
    private readonly ConcurrentDictionary<string, bool> contradicted = new();

    public int Ended => firstEvents.Count;

    public bool HasEvent(SoakJob job) => firstEvents.ContainsKey(job.Key);

    /// <summary>An event may come twice, but never with another job or another result.</summary>
    public bool HasDifferentEvents(SoakJob job) => contradicted.ContainsKey(job.Key);

    /// <summary>Returns when every job has its event, or none has come for a long time.</summary>
    public async Task SendAsync(IEnumerable<SoakJob> jobs)
    {
        await using var sender = bus.CreateSender(Queues.Requests);
        await using var events = await ListenAsync(Queues.Events, SubQueue.None, Note);

        // As the manual says of a request that an outage has used up.
        await using var deadLetters = await ListenAsync(
            Queues.Requests, SubQueue.DeadLetter, letter => sender.SendMessageAsync(new(letter.Body) { MessageId = letter.MessageId }));
        foreach (var job in jobs)
        {
            if (!await room.WaitAsync(Patience))
            {
                return;
            }

            await Task.WhenAll(Enumerable.Range(0, job.IsRepeated ? 2 : 1).Select(_ => sender.SendMessageAsync(job.Message())));
        }

        for (var open = mostOpen; open > 0 && await room.WaitAsync(Patience); open--)
        {
        }
    }

    public ValueTask DisposeAsync() => bus.DisposeAsync();

    private Task Note(ServiceBusReceivedMessage ending)
    {
        if (firstEvents.TryAdd(ending.CorrelationId, $"{ending.Body}"))
        {
            room.Release();
        }
        else if (firstEvents[ending.CorrelationId] != $"{ending.Body}")
        {
            contradicted[ending.CorrelationId] = true;
        }

        return Task.CompletedTask;
    }

    private async Task<ServiceBusProcessor> ListenAsync(string queue, SubQueue part, Func<ServiceBusReceivedMessage, Task> handle)
    {
        var processor = bus.CreateProcessor(queue, new ServiceBusProcessorOptions { SubQueue = part });
        processor.ProcessMessageAsync += delivery => handle(delivery.Message);
        processor.ProcessErrorAsync += fault => Console.Error.WriteLineAsync(fault.Exception.Message);
        await processor.StartProcessingAsync();
        return processor;
    }
}
