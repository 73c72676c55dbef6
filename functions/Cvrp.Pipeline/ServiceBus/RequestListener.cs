using Azure.Messaging.ServiceBus;
using Cvrp.Pipeline.Intake;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Cvrp.Pipeline.ServiceBus;

/// <summary>Watches the request queue where there is no Functions host to do it.</summary>
internal sealed partial class RequestListener(
    ServiceBusClient bus, RequestHandler handler, IJobScheduler scheduler, ILogger<RequestListener> logger) : IHostedService
{
    private const int MessagesAtOnce = 4;

    // It completes a message that the handler leaves unsettled, and abandons it if the handler throws.
    private readonly ServiceBusProcessor processor =
        bus.CreateProcessor(Queues.Requests, new ServiceBusProcessorOptions { MaxConcurrentCalls = MessagesAtOnce });

    public Task StartAsync(CancellationToken cancellationToken)
    {
        processor.ProcessMessageAsync += HandleAsync;
        processor.ProcessErrorAsync += fault =>
        {
            Faulted(fault.EntityPath, fault.Exception);
            return Task.CompletedTask;
        };
        Listening(Queues.Requests);
        return processor.StartProcessingAsync(cancellationToken);
    }

    public Task StopAsync(CancellationToken cancellationToken) => processor.CloseAsync(cancellationToken);

    private async Task HandleAsync(ProcessMessageEventArgs delivery)
    {
        if (await handler.HandleAsync(delivery.Message, scheduler, delivery.CancellationToken) is { } letter)
        {
            await delivery.DeadLetterMessageAsync(delivery.Message, letter.Reason, letter.Description);
        }
    }

    [LoggerMessage(103, LogLevel.Information, "Taking requests from the Service Bus queue {Queue}")]
    private partial void Listening(string queue);

    [LoggerMessage(102, LogLevel.Warning, "Taking a request from {Queue} failed; it will be tried again")]
    private partial void Faulted(string queue, Exception error);
}
