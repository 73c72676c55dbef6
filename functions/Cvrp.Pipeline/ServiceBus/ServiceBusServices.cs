using Azure.Messaging.ServiceBus;
using Cvrp.Pipeline.Jobs;
using Microsoft.Extensions.DependencyInjection;

namespace Cvrp.Pipeline.ServiceBus;

internal static class ServiceBusServices
{
    /// <summary>Sends an event for every job, and makes the <see cref="RequestHandler"/> available.</summary>
    public static IServiceCollection AddCvrpServiceBus(this IServiceCollection services, ServiceBusClient bus) => services
        .AddSingleton(_ => bus) // Given by a factory, so that the container closes it.
        .AddSingleton<IJobEvents, EventSender>()
        .AddSingleton<RequestHandler>();
}
