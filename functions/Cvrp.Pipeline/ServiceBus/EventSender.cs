using Azure.Messaging.ServiceBus;
using Cvrp.Pipeline.Jobs;

namespace Cvrp.Pipeline.ServiceBus;

internal sealed class EventSender(ServiceBusClient bus) : IJobEvents
{
    private readonly ServiceBusSender sender = bus.CreateSender(Queues.Events);

    public Task SendAsync(JobRecord job, CancellationToken cancellation) =>
        sender.SendMessageAsync(JobEvent.MessageOf(job), cancellation);
}
