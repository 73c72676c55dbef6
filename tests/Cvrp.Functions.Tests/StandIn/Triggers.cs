using System.Text.Json;
using Azure.Messaging.ServiceBus;

namespace Cvrp.Functions.Tests.StandIn;

/// <summary>What each of the host's extensions sends to the worker when its trigger fires.</summary>
internal static class Triggers
{
    /// <summary>Like the host, it tries again without a pause, and then writes to the poison queue.</summary>
    public static async Task BlobCreatedAsync(this FunctionsHost host, string container, string name)
    {
        var function = host.Triggered("blobTrigger");
        Assert.Equal($"{container}/{{name}}", function.Trigger.Text("path"));
        var blob = new { Connection = function.Trigger.Text("connection"), ContainerName = container, BlobName = name };
        var modelBindingData = new
        {
            version = "1.0",
            source = "AzureStorageBlobs",
            contentType = "application/json",
            content = JsonSerializer.SerializeToUtf8Bytes(blob),
        };
        for (var tries = (int)HostJson.Root["extensions"]!["blobs"]!["poisonBlobThreshold"]!; tries > 0; tries--)
        {
            if (await Record.ExceptionAsync(() => host.InvokeAsync(function.Name, new { modelBindingData })) is null)
            {
                return;
            }
        }

        await host.BlobPoisonedAsync(container, name);
    }

    public static Task BlobPoisonedAsync(this FunctionsHost host, string container, string name)
    {
        var message = new { Type = "BlobTrigger", BlobType = "BlockBlob", ContainerName = container, BlobName = name };
        return host.InvokeAsync(host.Triggered("queueTrigger").Name, new { @string = JsonSerializer.Serialize(message) });
    }

    public static Task TimerDueAsync(this FunctionsHost host, string function) =>
        host.InvokeAsync(function, new { json = """{"IsPastDue":false}""" });

    /// <summary>Like the host, it completes a message when the function returns, and abandons it when the function throws.</summary>
    public static async Task ListenAsync(this FunctionsHost host, Service service)
    {
        var function = host.Triggered("serviceBusTrigger");
        await service.ReceiveAsync(function.Trigger.Text("queueName"), SubQueue.None, message =>
        {
            var metadata = new
            {
                MessageId = new { @string = message.MessageId },
                CorrelationId = new { @string = message.CorrelationId },
                LockToken = new { @string = message.LockToken },
                SequenceNumber = new { json = $"{message.SequenceNumber}" },
            };

            // The host's binding reads the body in this way too, which throws for an AMQP value.
            return host.InvokeAsync(function.Name, new { bytes = message.Body.ToArray() }, metadata);
        });
    }
}
