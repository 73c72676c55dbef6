using System.IO.Compression;
using System.Text.Json.Nodes;
using Cvrp.Testing;

namespace Cvrp.Functions.Tests;

/// <summary>The calls of a user of the HTTP API.</summary>
internal static class ApiClient
{
    public static HttpClient Of(Uri api, HttpMessageHandler transport) => new(new Described(transport)) { BaseAddress = api };

    // With the media type that curl sends by default.
    public static Task<HttpResponseMessage> SubmitAsync(
        this HttpClient http, string query, string body, params (string Name, string Value)[] headers) =>
        http.SendAsync(HttpMethod.Post, $"jobs?{query}", new StringContent(body, null, "application/x-www-form-urlencoded"), headers);

    public static Task<HttpResponseMessage> SubmitPackedAsync(this HttpClient http, string query, byte[] body) =>
        http.PostAsync($"jobs?{query}", new ByteArrayContent(body) { Headers = { ContentEncoding = { "gzip" } } });

    public static byte[] Gzip(string text)
    {
        using var packed = new MemoryStream();
        using (var writer = new StreamWriter(new GZipStream(packed, CompressionLevel.Fastest)))
        {
            writer.Write(text);
        }

        return packed.ToArray();
    }

    public static Task<HttpResponseMessage> SendAsync(
        this HttpClient http, HttpMethod method, string path, HttpContent? content, params (string Name, string Value)[] headers)
    {
        var request = new HttpRequestMessage(method, path) { Content = content };
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        return http.SendAsync(request);
    }

    public static async Task<JsonNode> StatusAsync(this HttpClient http, HttpResponseMessage accepted, Func<JsonNode, bool> holds)
    {
        var url = (await accepted.ToJsonAsync()).Text("statusUrl");
        return await Eventually.GetAsync(
            url, async () => JsonNode.Parse(await http.GetStringAsync(url)) is { } job && holds(job) ? job : null);
    }

    public static Task<JsonNode> EndAsync(this HttpClient http, HttpResponseMessage accepted) =>
        http.StatusAsync(accepted, job => job["ended"] is not null);

    public static async Task<JsonNode> PlanAsync(this HttpClient http, HttpResponseMessage accepted) =>
        JsonNode.Parse(await http.GetStringAsync((await http.EndAsync(accepted)).Text("planUrl")))!;

    public static async Task AssertProblemAsync(this Task<HttpResponseMessage> call, int status, string code, string detail)
    {
        using var response = await call;
        var problem = await response.ToJsonAsync();
        Assert.Equal((status, status, code), ((int)response.StatusCode, (int?)problem["status"], (string?)problem["code"]));
        Assert.Contains(detail, problem.Text("detail"));
    }

    private sealed class Described(HttpMessageHandler transport) : DelegatingHandler(transport)
    {
        protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            var path = request.RequestUri!.AbsolutePath;
            var response = await base.SendAsync(request, cancellationToken);
            await response.Content.LoadIntoBufferAsync(cancellationToken);
            if (path.StartsWith("/api/", StringComparison.OrdinalIgnoreCase))
            {
                await OpenApiFile.AssertDescribesAsync(request.Method, path, response);
            }

            return response;
        }
    }
}
