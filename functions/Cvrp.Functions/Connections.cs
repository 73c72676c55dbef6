using Azure.Identity;
using Azure.Messaging.ServiceBus;
using Azure.Storage.Blobs;
using Cvrp.Pipeline.ServiceBus;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Cvrp.Functions;

/// <summary>
/// Builds our clients from the settings that the host's triggers read: a connection string under the connection's name, or an
/// address and a managed identity under its prefix.
/// </summary>
internal static class Connections
{
    public const string Storage = "AzureWebJobsStorage";

    public const string ServiceBus = "ServiceBus";

    public const string BlobAddressKey = "blobServiceUri";

    public const string NamespaceKey = "fullyQualifiedNamespace";

    public static void AddConnections(this IHostApplicationBuilder builder)
    {
        builder.Services.AddSingleton(OpenStorage(builder.Configuration));
        if (OpenServiceBus(builder.Configuration) is { } bus)
        {
            builder.Services.AddCvrpServiceBus(bus);
        }
    }

    /// <summary>The user-assigned identity that the connection names, or else the system-assigned one.</summary>
    public static ManagedIdentityCredential IdentityOf(IConfigurationSection connection) =>
        new(connection["clientId"] is { } id ? ManagedIdentityId.FromUserAssignedClientId(id) : ManagedIdentityId.SystemAssigned);

    private static BlobServiceClient OpenStorage(IConfiguration configuration) => configuration.GetSection(Storage) switch
    {
        { Value: { Length: > 0 } text } => new(text),
        var section when section[BlobAddressKey] is { } address => new(new Uri(address), IdentityOf(section)),
        _ => throw new InvalidOperationException($"Set {Storage} to a connection string, or set {Storage}__{BlobAddressKey}."),
    };

    // Null if the app runs without Service Bus.
    private static ServiceBusClient? OpenServiceBus(IConfiguration configuration) => configuration.GetSection(ServiceBus) switch
    {
        { Value: { Length: > 0 } text } => new(text),
        var section when section[NamespaceKey] is { } host => new(host, IdentityOf(section)),
        _ => null,
    };
}
