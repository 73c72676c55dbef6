using System.Globalization;
using System.Net;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Template;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace Cvrp.Functions.Tests.StandIn;

/// <summary>
/// The host's part in an HTTP request: it reads the body up to its own limit, finds the route, invokes the function, and passes the
/// request on to the worker. Whatever fails on the way is an empty 500.
/// </summary>
internal sealed class HttpFront(FunctionsHost host) : DelegatingHandler(new SocketsHttpHandler { UseProxy = false })
{
    private const string DefaultBodyLimit = "104857600";

    /// <summary>What the worker last reported of an invocation whose request never reached it.</summary>
    public string? LastFailure { get; private set; }

    /// <summary>All that the host holds of a body with a Content-Length while it looks for binding data, whatever its media type.</summary>
    public static (string Text, JObject? Json) Bind(BinaryData body)
    {
        var text = $"{body}";
        try
        {
            return (text, text.Trim() is ['{', .., '}'] ? JObject.Parse(text) : null);
        }
        catch (JsonException)
        {
            return (text, null);
        }
    }

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        var (id, asked, route) = (Guid.NewGuid().ToString(), request.RequestUri!, new RouteValueDictionary());
        var function = host.Functions.First(function => function.Kind == "httpTrigger" && Matches(function, request, route));
        var body = new BinaryData(request.Content is null ? [] : await request.Content.ReadAsByteArrayAsync(cancellationToken));
        var limit = host.Settings.GetValueOrDefault("FUNCTIONS_REQUEST_BODY_SIZE_LIMIT", DefaultBodyLimit);
        if (body.Length > long.Parse(limit, CultureInfo.InvariantCulture))
        {
            return new(HttpStatusCode.InternalServerError);
        }

        var invocation = host.InvokeAsync(
            function.Name, new { http = new { method = request.Method.Method } }, BindingDataOf(request, body, route), id);
        request.RequestUri = new(host.WorkerUrl, asked.PathAndQuery);
        request.Headers.Add("x-ms-invocation-id", id);
        request.Headers.Add("X-Forwarded-Host", asked.Authority);
        request.Headers.Add("X-Forwarded-Proto", asked.Scheme);
        try
        {
            // Like the host's, this client sends only ASCII in a header.
            var response = await base.SendAsync(request, cancellationToken);
            await response.Content.LoadIntoBufferAsync(cancellationToken);
            await invocation;
            return response;
        }
        catch (HttpRequestException)
        {
            LastFailure = (await Record.ExceptionAsync(() => invocation))?.Message;
            return new(HttpStatusCode.InternalServerError);
        }
    }

    private static Dictionary<string, object> BindingDataOf(HttpRequestMessage request, BinaryData body, RouteValueDictionary route)
    {
        Dictionary<string, object> data = new(StringComparer.OrdinalIgnoreCase);
        var members = request.Headers.TransferEncodingChunked == true ? null : Bind(body).Json?.Properties();
        foreach (var member in members?.Where(member => member.Value is JValue) ?? [])
        {
            data[member.Name] = new { @string = $"{member.Value}" };
        }

        route.ToList().ForEach(part => data[part.Key] = new { @string = part.Value });
        var headers = request.Headers.ToDictionary(header => header.Key, header => string.Join(',', header.Value));
        data.TryAdd("Headers", new { json = JsonConvert.SerializeObject(headers) });
        return data;
    }

    private static bool Matches(IndexedFunction function, HttpRequestMessage request, RouteValueDictionary route) =>
        function.Trigger["methods"]!.AsArray().Any(method => new HttpMethod((string)method!) == request.Method)
        && new TemplateMatcher(TemplateParser.Parse($"{HostJson.RoutePrefix}/{function.Trigger.Text("route")}".TrimStart('/')), [])
            .TryMatch(request.RequestUri!.AbsolutePath, route);
}
