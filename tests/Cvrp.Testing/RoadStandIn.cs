using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Cvrp.Testing;

/// <summary>What goes wrong with one call to a <see cref="RoadStandIn"/>.</summary>
public enum RoadMishap
{
    /// <summary>HTTP 429, asking for a second's pause.</summary>
    TooManyRequests,
    BadGateway,
    Silence,

    /// <summary>The connection closes in the middle of the reply.</summary>
    CutOff,

    /// <summary>Half of the JSON, with headers that agree.</summary>
    HalfJson,

    /// <summary>JSON that is no answer.</summary>
    OtherShape,
    Redirect,
}

/// <summary>A server on loopback for a <see cref="GridRouter"/>. It speaks HTTP itself, so that it can break its rules.</summary>
public sealed class RoadStandIn : IDisposable
{
    private const int LongestUrl = 8192;

    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource end = new();

    public RoadStandIn(GridRouter? router = null)
    {
        Router = router ?? new();
        listener.Start();
        Url = $"http://{listener.LocalEndpoint}";
        _ = Task.Run(AcceptAsync);
    }

    public GridRouter Router { get; }

    public string Url { get; }

    /// <summary>Each of the next calls meets one.</summary>
    public ConcurrentQueue<RoadMishap> Mishaps { get; } = [];

    /// <summary>The request line and headers of each call.</summary>
    public ConcurrentQueue<string> Calls { get; } = [];

    public void Dispose()
    {
        end.Cancel();
        listener.Dispose();
        end.Dispose();
    }

    private async Task AcceptAsync()
    {
        for (var token = end.Token; ;)
        {
            var client = await listener.AcceptTcpClientAsync(token);
            _ = Task.Run(() => AnswerAsync(client, token));
        }
    }

    private async Task AnswerAsync(TcpClient client, CancellationToken token)
    {
        using var connection = client;
        using StreamReader reader = new(client.GetStream(), Encoding.ASCII);
        List<string> head = [];
        while (await reader.ReadLineAsync(token) is { Length: > 0 } line)
        {
            head.Add(line);
        }

        var length = head.Find(line => line.StartsWith("Content-Length:", StringComparison.OrdinalIgnoreCase));
        var body = new char[length is null ? 0 : int.Parse(length.AsSpan(15), provider: null)];
        _ = body.Length == 0 ? 0 : await reader.ReadBlockAsync(body, token);
        Calls.Enqueue(string.Join('\n', head));
        var (request, mishap) = (head[0].Split(' '), Mishaps.TryDequeue(out var next) ? next : (RoadMishap?)null);
        await Task.Delay(mishap == RoadMishap.Silence ? Timeout.Infinite : 0, token);
        var (status, text) = mishap switch
        {
            RoadMishap.TooManyRequests => (429, "Slow down"),
            RoadMishap.BadGateway => (502, "<html>Bad gateway</html>"),
            RoadMishap.OtherShape => (200, """{"code":"Ok","durations":[[]],"distances":[[]],"sources_to_targets":[[]]}"""),
            RoadMishap.Redirect => (302, ""),
            _ when request[1].Length > LongestUrl => (414, "<html>URI too long</html>"),
            _ => Router.Answer(request[0], request[1], new(body)),
        };
        var sent = mishap is RoadMishap.CutOff or RoadMishap.HalfJson ? text[..(text.Length / 2)] : text;
        var more = status == 429 ? "Retry-After: 1\r\n" : status == 302 ? $"Location: {Url}{request[1]}\r\n" : "";
        var stated = mishap == RoadMishap.CutOff ? text.Length : sent.Length;
        await client.GetStream().WriteAsync(
            Encoding.ASCII.GetBytes($"HTTP/1.1 {status} -\r\nContent-Length: {stated}\r\nConnection: close\r\n{more}\r\n{sent}"), token);
    }
}
