using System.Globalization;
using Azure.Messaging.ServiceBus;
using Cvrp.Pipeline.ServiceBus;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;

namespace Cvrp.Functions;

internal sealed class MessageTrigger(RequestHandler handler, ServiceBusClient bus)
{
    // Without IsBatched, the SDK's generator fails on a byte array.
    [Function(nameof(SolveMessage))]
    public async Task SolveMessage(
        [ServiceBusTrigger(Queues.Requests, Connection = Connections.ServiceBus, IsBatched = false)] byte[]? body,
        [DurableClient] DurableTaskClient durable,
        FunctionContext context)
    {
        var message = Rebuild(body, context.BindingContext.BindingData);
        if (await handler.HandleAsync(message, new DurableScheduler(durable), context.CancellationToken) is { } letter)
        {
            // This version of the binding has no settlement, but any receiver can settle a message by its lock token.
            await using var receiver = bus.CreateReceiver(Queues.Requests);
            await receiver.DeadLetterMessageAsync(message, letter.Reason, letter.Description);
        }
    }

    private static ServiceBusReceivedMessage Rebuild(byte[]? body, IReadOnlyDictionary<string, object?> metadata)
    {
        return ServiceBusModelFactory.ServiceBusReceivedMessage(
            new BinaryData(body ?? []),
            messageId: Text("MessageId"),
            correlationId: Text("CorrelationId"),
            lockTokenGuid: Guid.Parse(Text("LockToken")!),
            sequenceNumber: long.Parse(Text("SequenceNumber")!, CultureInfo.InvariantCulture));

        string? Text(string name) => metadata.GetValueOrDefault(name)?.ToString();
    }
}
