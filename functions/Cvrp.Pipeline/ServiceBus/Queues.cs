namespace Cvrp.Pipeline.ServiceBus;

/// <summary>The service's Service Bus queues.</summary>
internal static class Queues
{
    /// <summary>Each <see cref="RequestMessage"/> here starts a job.</summary>
    public const string Requests = "cvrp-requests";

    /// <summary>Gets a <see cref="JobEvent"/> for every job, whatever started it.</summary>
    public const string Events = "cvrp-events";
}
