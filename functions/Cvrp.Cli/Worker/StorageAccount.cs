using Azure;
using Azure.Core;
using Azure.Data.Tables;
using Azure.Identity;
using Azure.Storage.Blobs;
using Azure.Storage.Queues;
using DurableTask.AzureStorage;

namespace Cvrp.Cli;

/// <summary>The storage account that holds the jobs and the task hub. No message from here repeats the connection string.</summary>
internal sealed class StorageAccount
{
    private StorageAccount(StorageAccountClientProvider clients, BlobServiceClient blobs) => (Clients, Blobs) = (clients, blobs);

    public BlobServiceClient Blobs { get; }

    /// <summary>For the Durable Task Framework.</summary>
    public StorageAccountClientProvider Clients { get; }

    /// <summary>The blob endpoint, without any signature.</summary>
    public string Address => Blobs.Uri.GetLeftPart(UriPartial.Path);

    /// <param name="connection">A connection string, or the account's https blob endpoint to sign in with Microsoft Entra ID.</param>
    /// <exception cref="InputException">It is neither.</exception>
    public static StorageAccount Open(string connection)
    {
        try
        {
            return Uri.TryCreate(connection, UriKind.Absolute, out var endpoint) && endpoint is { Scheme: "https", Query: "" }
                ? WithIdentity(endpoint)
                : WithConnectionString(connection);
        }
        catch (Exception error) when (error is FormatException or ArgumentException or InvalidOperationException)
        {
            throw new InputException(
                "The storage connection is neither a connection string with blob, queue and table endpoints "
                + "nor an address like https://ACCOUNT.blob.core.windows.net.");
        }
    }

    /// <summary>One line that tells the user why storage is of no use. Null if the exception is not about storage.</summary>
    public string? Explain(Exception error) => error switch
    {
        RequestFailedException { Status: 0 } or HttpRequestException or TaskCanceledException { InnerException: not null } =>
            $"Cannot reach the storage account at {Address}: {FirstLine(error.GetBaseException())}",
        RequestFailedException refusal => $"The storage account at {Address} answered {refusal.Status} {refusal.ErrorCode}.",
        AuthenticationFailedException => $"Cannot sign in to the storage account at {Address}: {FirstLine(error)}",
        { InnerException: { } cause } => Explain(cause),
        _ => null,
    };

    private static string FirstLine(Exception error) => $"{error.Message.Split('\n')[0].Trim().TrimEnd('.')}.";

    private static StorageAccount WithConnectionString(string connection)
    {
        // The framework makes these clients only later, when a missing endpoint would be harder to explain.
        _ = (new QueueServiceClient(connection), new TableServiceClient(connection));
        return new(
            new(
                StorageServiceClientProvider.ForBlob(connection, Prompt(new BlobClientOptions())),
                StorageServiceClientProvider.ForQueue(connection, Prompt(new QueueClientOptions())),
                StorageServiceClientProvider.ForTable(connection, Prompt(new TableClientOptions()))),
            new(connection, Prompt(new BlobClientOptions())));
    }

    private static StorageAccount WithIdentity(Uri blobs)
    {
        if (blobs.Host.Split('.', 3) is not [var account, "blob", var suffix])
        {
            throw new FormatException();
        }

        var identity = new DefaultAzureCredential();
        return new(
            new(blobs, new($"https://{account}.queue.{suffix}"), new($"https://{account}.table.{suffix}"), identity),
            new(blobs, identity, Prompt(new BlobClientOptions())));
    }

    // Gives up within about three seconds. Longer outages are for the orchestrator's retries and the workers' loops.
    private static T Prompt<T>(T options)
        where T : ClientOptions
    {
        (options.Retry.MaxRetries, options.Retry.Delay) = (3, TimeSpan.FromSeconds(0.4));
        return options;
    }
}
