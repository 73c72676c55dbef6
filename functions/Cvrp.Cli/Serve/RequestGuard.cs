using System.Net;
using System.Security.Cryptography;
using System.Text;
using Cvrp.Http;
using Microsoft.AspNetCore.Http;

namespace Cvrp.Cli;

/// <summary>
/// Who may use the server. Without a key it listens on loopback, where the danger is the user's own browser: any site's page can
/// send requests there, and can read the answers if it points its own name at 127.0.0.1.
/// </summary>
internal static class RequestGuard
{
    private const string WithKey = $"Set {ServeOptions.KeyVariable} to allow callers that know it.";

    /// <summary>Null if the request may pass.</summary>
    public static IResult? RefusalOf(HttpRequest request, string? key)
    {
        // Any site may link to the page, which holds nothing of the user's.
        var isApi = request.Path.StartsWithSegments(ServeHost.ApiPath);
        if (key is not null)
        {
            return isApi && !Carries(request, key) ? Problems.Unauthorized() : null;
        }

        return !IsLoopback(request.Host.Host)
            ? Problems.Foreign($"Without a key, this server answers only as localhost or a loopback address. {WithKey}")
            : isApi && IsFromAnotherSite(request) ? Problems.Foreign($"Without a key, this server answers no other site's page. {WithKey}")
            : null;
    }

    // Hashes are equally long, so the time of the comparison tells nothing of the key.
    private static bool Carries(HttpRequest request, string key)
    {
        var sent = request.Headers.TryGetValue("x-functions-key", out var header) ? header : request.Query["code"];
        return CryptographicOperations.FixedTimeEquals(HashOf(sent.ToString()), HashOf(key));

        static byte[] HashOf(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));
    }

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    // A browser names the page's origin with every POST. For a plain GET it says only whether that is another site.
    private static bool IsFromAnotherSite(HttpRequest request) =>
        request.Headers["Sec-Fetch-Site"].ToString() is not ("" or "none" or "same-origin")
        || (request.Headers.Origin is { Count: > 0 } origin
            && !string.Equals(origin, $"{request.Scheme}://{request.Host}", StringComparison.OrdinalIgnoreCase));
}
