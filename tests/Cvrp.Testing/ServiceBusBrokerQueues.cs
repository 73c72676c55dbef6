using Amqp;
using Amqp.Framing;
using Amqp.Handler;
using Amqp.Listener;
using Amqp.Types;

namespace Cvrp.Testing;

/// <summary>The messages of a <see cref="ServiceBusBroker"/>: waiting in a queue, or locked by a receiver.</summary>
internal sealed class ServiceBusBrokerQueues : ILinkProcessor, IHandler
{
    public const int MostDeliveries = 10;

    private const int LargestMessage = 256 * 1024;
    private static readonly Symbol LockToken = "x-opt-lock-token";

    private readonly Lock gate = new();
    private readonly List<Entry> entries = [];
    private readonly List<Receiver> receivers = [];
    private long sequenceNumber;
    private Guid tokenBeingSent;

    public bool IsDrained(string queue)
    {
        lock (gate)
        {
            return entries.All(entry => entry.Queue != queue);
        }
    }

    /// <summary>False if the lock is lost, because the message has been settled already.</summary>
    public bool TrySettle(Guid token, DeliveryState outcome)
    {
        lock (gate)
        {
            if (entries.Find(entry => entry.Token == token) is not { } locked)
            {
                return false;
            }

            entries.Remove(locked);
            if (outcome is not Accepted)
            {
                entries.Add(Requeued(locked, outcome));
                Deliver();
            }

            return true;
        }
    }

    void ILinkProcessor.Process(AttachContext attachContext)
    {
        attachContext.Attach.MaxMessageSize = LargestMessage;
        if (!attachContext.Attach.Role)
        {
            attachContext.Complete(new Sender(this, QueueAt(((Target)attachContext.Attach.Target).Address)), initialCredit: 100);
            return;
        }

        var receiver = new Receiver(this, QueueAt(((Source)attachContext.Attach.Source).Address), attachContext.Link);
        lock (gate)
        {
            receivers.Add(receiver);
        }

        attachContext.Complete(receiver, initialCredit: 0);
    }

    bool IHandler.CanHandle(EventId id) => id == EventId.SendDelivery;

    // The client takes a delivery's tag for its lock token. This runs inside Deliver's call to SendMessage, or for a response.
    void IHandler.Handle(Event protocolEvent) => ((IDelivery)protocolEvent.Context).Tag =
        (gate.IsHeldByCurrentThread ? tokenBeingSent : Guid.NewGuid()).ToByteArray();

    private static string QueueAt(string address) =>
        (address.Contains("://", StringComparison.Ordinal) ? new Uri(address).AbsolutePath : address).Trim('/');

    private static Entry Requeued(Entry entry, DeliveryState outcome)
    {
        var reason = (outcome as Rejected)?.Error.Info;
        if (reason is null && ++entry.Message.Header.DeliveryCount == MostDeliveries)
        {
            reason = new() { [(Symbol)"DeadLetterReason"] = "MaxDeliveryCountExceeded" };
        }

        foreach (var (name, value) in reason ?? [])
        {
            entry.Message.ApplicationProperties[name.ToString()] = value;
        }

        return new(reason is null ? entry.Queue : $"{entry.Queue}/$DeadLetterQueue", entry.Message);
    }

    private static Message Copy(Message message, MessageAnnotations annotations) => new()
    {
        Header = new() { DeliveryCount = message.Header?.DeliveryCount ?? 0 },
        MessageAnnotations = annotations,
        Properties = message.Properties,
        ApplicationProperties = message.ApplicationProperties ?? new(),
        BodySection = message.BodySection,
    };

    private void Deliver()
    {
        foreach (var orphan in entries.Where(entry => entry.Holder is { IsClosed: true }))
        {
            (orphan.Token, orphan.Holder) = (null, null);
        }

        foreach (var receiver in receivers.Where(receiver => !receiver.Link.IsClosed))
        {
            while (receiver.Credit > 0 && entries.Find(entry => entry.Queue == receiver.Queue && entry.Token is null) is { } next)
            {
                receiver.Credit--;
                next.Token = tokenBeingSent = Guid.NewGuid();
                next.Holder = receiver.Link;
                next.Message.MessageAnnotations[(Symbol)"x-opt-locked-until"] = DateTime.UtcNow.AddHours(1);
                var delivery = Copy(next.Message, next.Message.MessageAnnotations);
                delivery.DeliveryAnnotations = new() { [LockToken] = tokenBeingSent };
                receiver.Link.SendMessage(delivery);
            }
        }
    }

    private sealed class Entry(string queue, Message message)
    {
        public string Queue => queue;

        public Message Message => message;

        public Guid? Token { get; set; }

        public ListenerLink? Holder { get; set; }
    }

    private sealed class Sender(ServiceBusBrokerQueues broker, string queue) : LinkEndpoint
    {
        public override void OnMessage(MessageContext messageContext)
        {
            lock (broker.gate)
            {
                var annotations = new MessageAnnotations { [(Symbol)"x-opt-sequence-number"] = ++broker.sequenceNumber };
                broker.entries.Add(new(queue, Copy(messageContext.Message, annotations)));
                broker.Deliver();
            }

            messageContext.Complete();
        }

        public override void OnFlow(FlowContext flowContext)
        {
        }

        public override void OnDisposition(DispositionContext dispositionContext)
        {
        }
    }

    private sealed class Receiver(ServiceBusBrokerQueues broker, string queue, ListenerLink link) : LinkEndpoint
    {
        public string Queue => queue;

        public ListenerLink Link => link;

        public int Credit { get; set; }

        public override void OnFlow(FlowContext flowContext)
        {
            lock (broker.gate)
            {
                Credit = flowContext.Messages;
                broker.Deliver();
                if (link.IsDraining)
                {
                    Credit = 0;
                    link.CompleteDrain();
                }
            }
        }

        public override void OnDisposition(DispositionContext dispositionContext)
        {
            var token = (Guid)dispositionContext.Message.DeliveryAnnotations[LockToken];
            Outcome answer = broker.TrySettle(token, dispositionContext.DeliveryState)
                ? new Accepted()
                : new Rejected { Error = new((Symbol)"com.microsoft:message-lock-lost") { Description = "The lock is lost." } };
            link.DisposeMessage(dispositionContext.Message, answer, settled: true);
        }
    }
}
