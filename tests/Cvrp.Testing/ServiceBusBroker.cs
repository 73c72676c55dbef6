using System.Net;
using System.Net.Sockets;
using Amqp;
using Amqp.Framing;
using Amqp.Listener;
using Amqp.Sasl;
using Amqp.Types;

namespace Cvrp.Testing;

/// <summary>
/// Enough of Service Bus, on a loopback port, for the real client to send, receive and settle. Any queue exists once it is named.
/// A lock lasts as long as its receiver, and there is no duplicate detection, so a test sees every message that was sent.
/// </summary>
internal sealed class ServiceBusBroker : IDisposable
{
    private readonly ServiceBusBrokerQueues queues = new();
    private readonly ContainerHost host;

    /// <param name="settledByToken">The queue whose messages may be dead-lettered by lock token, from another connection.</param>
    public ServiceBusBroker(string settledByToken)
    {
        var address = $"127.0.0.1:{FreePort()}";
        ConnectionString = $"Endpoint=sb://{address};SharedAccessKeyName=test;SharedAccessKey=test;UseDevelopmentEmulator=true";
        host = new(new Address($"amqp://{address}"));
        host.Listeners[0].SASL.EnableMechanism(ClaimsBasedSasl.Name, new ClaimsBasedSasl());
        host.Listeners[0].SASL.EnableAnonymousMechanism = true;
        host.Listeners[0].HandlerFactory = _ => queues;
        host.RegisterRequestProcessor("$cbs", new Responder(_ => HttpStatusCode.OK));
        host.RegisterRequestProcessor($"{settledByToken}/$management", new Responder(Manage));
        host.RegisterLinkProcessor(queues);
        host.Open();
    }

    public string ConnectionString { get; }

    /// <summary>Whether every message sent to the queue has been completed or dead-lettered.</summary>
    public bool IsDrained(string queue) => queues.IsDrained(queue);

    public void Dispose() => host.Close();

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private HttpStatusCode Manage(Message request)
    {
        if (request.Body is not Map body || body["disposition-status"] is not "suspended")
        {
            return HttpStatusCode.NotImplemented;
        }

        var reason = new Fields
        {
            [(Symbol)"DeadLetterReason"] = body["deadletter-reason"],
            [(Symbol)"DeadLetterErrorDescription"] = body["deadletter-description"],
        };
        var outcome = new Rejected { Error = new((Symbol)"com.microsoft:dead-letter") { Info = reason } };
        return queues.TrySettle(((Guid[])body["lock-tokens"]).Single(), outcome) ? HttpStatusCode.OK : HttpStatusCode.Gone;
    }

    private sealed class Responder(Func<Message, HttpStatusCode> answer) : IRequestProcessor
    {
        public int Credit => 100;

        public void Process(RequestContext requestContext)
        {
            var status = answer(requestContext.Message);

            // The token service and the management service spell the same two fields differently.
            requestContext.Complete(new Message
            {
                ApplicationProperties = new()
                {
                    ["status-code"] = (int)status,
                    ["statusCode"] = (int)status,
                    ["status-description"] = $"{status}",
                    ["statusDescription"] = $"{status}",
                },
            });
        }
    }

    // The client names this mechanism, and then authenticates by a message to $cbs.
    private sealed class ClaimsBasedSasl() : SaslProfile(Name)
    {
        public const string Name = "MSSBCBS";

        protected override ITransport UpgradeTransport(ITransport transport) => transport;

        protected override DescribedList GetStartCommand(string hostname) => throw new NotSupportedException("Only a client starts.");

        protected override DescribedList OnCommand(DescribedList command) => new SaslOutcome { Code = SaslCode.Ok };
    }
}
