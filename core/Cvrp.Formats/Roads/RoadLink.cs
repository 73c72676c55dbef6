using System.Net;
using System.Text;
using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>The HTTP side of a road server: one call at a time, and pauses that grow when it is busy or silent.</summary>
internal sealed class RoadLink(Uri address, bool showsAddress)
{
    private const int MostFailures = 5;
    private const int MostSilences = 3;

    // A server that asks for patience is working, so it gets more tries.
    private const int MostRefusals = 10;
    private const int LongestReply = 64 << 20;
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(1);

    // No redirect is followed, since the stops may go only where the user has said. A proxy could not reach this machine's loopback.
    private static readonly Lazy<HttpClient> Direct = new(() => ClientOf(useProxy: false));
    private static readonly Lazy<HttpClient> Proxied = new(() => ClientOf(useProxy: true));

    /// <summary>How long a first try may take. Each time-out doubles it.</summary>
    public TimeSpan Patience { get; set; } = TimeSpan.FromSeconds(20);

    public TimeSpan FirstPause { get; set; } = TimeSpan.FromSeconds(0.5);

    /// <summary>Without a user name, a password or a query, which may hold a key.</summary>
    public string Address => address.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped).TrimEnd('/');

    public RoadServerException Fault(string what, RoadFault fault = RoadFault.Failed) =>
        new($"The road server {(showsAddress ? $"at {Address} " : "")}{what}.", fault);

    /// <summary>Gets, or posts the JSON body. The reply is the server's last word, be it an answer or a refusal.</summary>
    /// <exception cref="RoadServerException">Every try has failed, or the reply is no JSON.</exception>
    public async Task<(HttpStatusCode Status, JsonElement Json)> AskAsync(string path, string? body, CancellationToken cancellation)
    {
        var (failures, silences, refusals) = (0, 0, 0);
        while (true)
        {
            string trouble;
            TimeSpan? asked = null;
            using var timer = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            timer.CancelAfter(Patience * (1 << silences));
            try
            {
                using var request = RequestOf(path, body);
                using var reply = await (address.IsLoopback ? Direct : Proxied).Value.SendAsync(request, timer.Token).ConfigureAwait(false);
                var (status, json) =
                    (reply.StatusCode, JsonOf(await reply.Content.ReadAsByteArrayAsync(timer.Token).ConfigureAwait(false)));
                if (status is not (HttpStatusCode.TooManyRequests or HttpStatusCode.RequestTimeout or >= HttpStatusCode.InternalServerError)
                    && (json is not null || status != HttpStatusCode.OK))
                {
                    return (status, json ?? throw Refusal(status));
                }

                trouble = status == HttpStatusCode.OK ? "sent a reply that is cut off or no JSON" : $"answered HTTP {(int)status}";
                asked = reply.Headers.RetryAfter?.Delta ?? (reply.Headers.RetryAfter?.Date - (reply.Headers.Date ?? DateTimeOffset.UtcNow));
                _ = status == HttpStatusCode.TooManyRequests ? refusals++ : failures++;
            }
            catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
            {
                trouble = $"did not answer within {Figures.Cost((Patience * (1 << silences++)).TotalSeconds)} s";
            }
            catch (Exception error) when (error is HttpRequestException or InvalidDataException)
            {
                (trouble, failures) = (TroubleOf(error), failures + 1);
            }

            var tries = failures + silences + refusals;
            if (asked > LongestPause)
            {
                throw Fault($"{trouble}, and asks to be left alone for {Math.Ceiling(asked.Value.TotalSeconds)} s");
            }

            if (failures == MostFailures || silences == MostSilences || refusals == MostRefusals)
            {
                throw Fault($"{trouble} at the last of {tries} tries");
            }

            var pause = FirstPause * (1 << Math.Min(tries - 1, 4));
            await Task.Delay(asked > pause ? asked.Value : pause, cancellation).ConfigureAwait(false);
        }
    }

    /// <summary>A refusal that is not in the router's own words, and so as a rule a proxy's.</summary>
    public RoadServerException Refusal(HttpStatusCode status) => (int)status switch
    {
        413 or 414 or 431 => Fault($"answered HTTP {(int)status}", RoadFault.TooBig),
        >= 300 and < 400 => Fault($"redirects elsewhere (HTTP {(int)status}); name the server itself"),
        401 or 403 => Fault($"refuses access (HTTP {(int)status})"),
        _ => Fault($"answered HTTP {(int)status}; check its address, and whether it is OSRM or Valhalla"),
    };

    private static HttpClient ClientOf(bool useProxy) => new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseProxy = useProxy,
        UseCookies = false,
        AutomaticDecompression = DecompressionMethods.All,
        PooledConnectionLifetime = TimeSpan.FromMinutes(5),
    })
    {
        Timeout = Timeout.InfiniteTimeSpan,
        MaxResponseContentBufferSize = LongestReply,
        DefaultRequestHeaders = { UserAgent = { new("cvrp", typeof(RoadLink).Assembly.GetName().Version!.ToString(3)) } },
    };

    private static JsonElement? JsonOf(byte[] reply)
    {
        try
        {
            return JsonElement.Parse(reply);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    // The exception's own message has the address in it.
    private static string TroubleOf(Exception error) => (error as HttpRequestException)?.HttpRequestError switch
    {
        HttpRequestError.NameResolutionError => "has a name that was not found",
        HttpRequestError.ConnectionError or HttpRequestError.ProxyTunnelError => "could not be reached",
        HttpRequestError.SecureConnectionError => "gave no secure connection",
        HttpRequestError.ConfigurationLimitExceeded => "sent a reply that is too long",
        _ => "cut its reply off",
    };

    private HttpRequestMessage RequestOf(string path, string? body)
    {
        var query = address.Query is ['?', _, ..] ? (path.Contains('?') ? "&" : "?") + address.Query[1..] : "";
        HttpRequestMessage request = new(body is null ? HttpMethod.Get : HttpMethod.Post, Address + path + query);
        request.Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json");
        request.Headers.Authorization = address.UserInfo == ""
            ? null
            : new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(address.UserInfo))));
        return request;
    }
}
