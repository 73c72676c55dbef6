using Azure.Core.Amqp;
using Azure.Messaging.ServiceBus;
using Cvrp.Pipeline.Intake;
using Cvrp.Pipeline.Jobs;
using Microsoft.Extensions.Logging;

namespace Cvrp.Pipeline.ServiceBus;

/// <summary>Turns a request message into a job, for the Functions trigger and for <see cref="RequestListener"/> alike.</summary>
internal sealed partial class RequestHandler(JobIntake intake, ILogger<RequestHandler> logger)
{
    // Service Bus rejects a longer description.
    private const int LongestDescription = 4096;

    /// <summary>Null if the message has its job. A fault that another delivery may mend is thrown.</summary>
    public async Task<DeadLetter?> HandleAsync(
        ServiceBusReceivedMessage message, IJobScheduler scheduler, CancellationToken cancellation)
    {
        var reason = "MalformedRequest";
        try
        {
            var submit = Read(message, scheduler, cancellation);
            reason = "RequestRefused";
            var submission = await StorageFaults.OutlastAsync(submit, cancellation);
            return submission.Outcome == SubmissionOutcome.KeyConflict
                ? Refuse(message, "MessageIdReused", $"Job {submission.Job.Id} came from another request with this message id.")
                : null;
        }
        catch (InputException error)
        {
            return Refuse(message, reason, error.Message);
        }
    }

    private Func<Task<Submission>> Read(ServiceBusReceivedMessage message, IJobScheduler scheduler, CancellationToken cancellation)
    {
        if (message.GetRawAmqpMessage().Body.BodyType != AmqpMessageBodyType.Data)
        {
            throw new InputException("The body must be bytes (an AMQP data section), not an AMQP value or sequence.");
        }

        // The sequence number also stays the same from one delivery to the next.
        var key = message.MessageId is { Length: > 0 } id ? $"message:{id}" : $"sequence:{message.SequenceNumber}";
        var correlationId = message.CorrelationId ?? message.MessageId;
        if (RequestMessage.AmendedBy(message.Body) is { } earlier)
        {
            var change = RequestMessage.ParseChange(message.Body, earlier) with { IdempotencyKey = key, CorrelationId = correlationId };
            return () => intake.ChangeAsync(change, scheduler, cancellation);
        }

        var request = RequestMessage.Parse(message.Body) with { IdempotencyKey = key, CorrelationId = correlationId };
        return () => intake.SubmitAsync(request, scheduler, cancellation);
    }

    private DeadLetter Refuse(ServiceBusReceivedMessage message, string reason, string description)
    {
        Refused(UserText.Printable(message.MessageId ?? ""), reason, description);
        return new(reason, description[..Math.Min(description.Length, LongestDescription)]);
    }

    [LoggerMessage(101, LogLevel.Warning, "Message {MessageId} is dead-lettered as {Reason}: {Description}")]
    private partial void Refused(string messageId, string reason, string description);
}

/// <summary>Why no delivery of a message can ever start a job.</summary>
internal sealed record DeadLetter(string Reason, string Description);
