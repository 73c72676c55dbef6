using System.CommandLine;
using Azure.Identity;
using Azure.Messaging.ServiceBus;
using Cvrp.Pipeline.ServiceBus;
using Microsoft.Extensions.DependencyInjection;

namespace Cvrp.Cli;

/// <summary>The worker's --service-bus flag.</summary>
internal sealed class ServiceBusOption
{
    private const string Variable = "CVRP_SERVICE_BUS";

    private readonly Option<string> flag = new("--service-bus")
    {
        Description = $"Take requests from the queue {Queues.Requests}, and send each job's end to {Queues.Events}: "
            + "a connection string, or NAMESPACE.servicebus.windows.net to sign in with Entra ID. "
            + $"Give it to every worker or to none. Default: ${Variable}.",
        HelpName = "connection",
    };

    public ServiceBusOption(Command command) => command.Add(flag);

    public void AddTo(IServiceCollection services, ParseResult parsed)
    {
        if ((parsed.GetValue(flag) ?? Environment.GetEnvironmentVariable(Variable)) is { Length: > 0 } connection)
        {
            services.AddCvrpServiceBus(Open(connection)).AddHostedService<RequestListener>();
        }
    }

    // The message does not repeat the connection, which may hold a key.
    private static ServiceBusClient Open(string connection)
    {
        try
        {
            var isHost = Uri.CheckHostName(connection) == UriHostNameType.Dns;
            return isHost && connection.Contains(".servicebus.", StringComparison.OrdinalIgnoreCase)
                ? new(connection, new DefaultAzureCredential())
                : new(connection);
        }
        catch (Exception error) when (error is FormatException or ArgumentException)
        {
            throw new InputException(
                "The Service Bus connection is neither a connection string nor a name like NAMESPACE.servicebus.windows.net.");
        }
    }
}
