using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;

namespace Cvrp.Testing;

/// <summary>Stands between clients and an <see cref="Azurite"/> on loopback. It counts their requests, and stages outages.</summary>
internal sealed partial class StorageRelay : IDisposable
{
    private readonly List<TcpListener> listeners = [];
    private readonly ConcurrentDictionary<string, int> requests = new();
    private volatile TaskCompletionSource? pause;
    private volatile bool isCut;

    public StorageRelay(TestAccount account) => Account = new(Endpoint().Replace(account.ConnectionString, endpoint =>
    {
        var (service, listener) = (endpoint.Groups["service"].Value, new TcpListener(IPAddress.Loopback, 0));
        listeners.Add(listener);
        listener.Start();
        _ = AcceptAsync(listener, service, IPEndPoint.Parse(endpoint.Groups["address"].Value));
        return $"{service}Endpoint=http://{listener.LocalEndpoint}";
    }));

    /// <summary>The account as reached through this relay.</summary>
    public TestAccount Account { get; }

    /// <summary>The requests that were passed on, by service: Blob, Queue and Table.</summary>
    public IReadOnlyDictionary<string, int> Requests => requests;

    /// <summary>Holds every byte back for so long, as storage does that has stopped answering.</summary>
    public async Task FreezeAsync(TimeSpan length)
    {
        pause = new(TaskCreationOptions.RunContinuationsAsynchronously);
        await Task.Delay(length);
        pause.SetResult();
    }

    /// <summary>Drops every connection that is used for so long, also between a request and its answer.</summary>
    public async Task CutAsync(TimeSpan length)
    {
        isCut = true;
        await Task.Delay(length);
        isCut = false;
    }

    public void Dispose() => listeners.ForEach(listener => listener.Dispose());

    [GeneratedRegex(@"(?<service>\w+)Endpoint=http://(?<address>127\.0\.0\.1:\d+)")]
    private static partial Regex Endpoint();

    // A client sends a request only when the last is answered, so a request's first line always begins a read.
    [GeneratedRegex("^(GET|HEAD|PUT|POST|PATCH|MERGE|DELETE) /")]
    private static partial Regex RequestLine();

    private async Task AcceptAsync(TcpListener listener, string service, IPEndPoint azurite)
    {
        while (true)
        {
            _ = RelayAsync(await listener.AcceptSocketAsync(), service, azurite);
        }
    }

    private async Task RelayAsync(Socket accepted, string service, IPEndPoint azurite)
    {
        using var client = accepted;
        using var server = new Socket(SocketType.Stream, ProtocolType.Tcp);
        client.NoDelay = server.NoDelay = true;
        await server.ConnectAsync(azurite);
        await Task.WhenAny(PassOnAsync(client, server, service), PassOnAsync(server, client, null));
    }

    private async Task PassOnAsync(Socket from, Socket to, string? countedAs)
    {
        var buffer = new byte[1 << 16];
        while (await from.ReceiveAsync(buffer) is > 0 and var length && !isCut)
        {
            await (pause?.Task ?? Task.CompletedTask);
            if (countedAs is not null && RequestLine().IsMatch(Encoding.ASCII.GetString(buffer, 0, Math.Min(length, 8))))
            {
                requests.AddOrUpdate(countedAs, 1, (_, count) => count + 1);
            }

            await to.SendAsync(buffer.AsMemory(0, length));
        }
    }
}
