using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Template;

namespace Cvrp.Functions.Tests.StandIn;

/// <summary>
/// The host's part in an HTTP request: it finds the route, invokes the function, and passes the request on to the worker.
/// It also holds every response to the OpenAPI file.
/// </summary>
internal sealed class HttpFront(FunctionsHost host) : DelegatingHandler(new SocketsHttpHandler { UseProxy = false })
{
    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        var (id, asked, route) = (Guid.NewGuid().ToString(), request.RequestUri!, new RouteValueDictionary());
        var function = host.Functions.First(function => function.Kind == "httpTrigger" && Matches(function, request, route));
        var metadata = route.ToDictionary(part => part.Key, part => new { @string = part.Value });
        var invocation = host.InvokeAsync(function.Name, new { http = new { method = request.Method.Method } }, metadata, id);

        request.RequestUri = new(host.WorkerUrl, asked.PathAndQuery);
        request.Headers.Add("x-ms-invocation-id", id);
        request.Headers.Add("X-Forwarded-Host", asked.Authority);
        request.Headers.Add("X-Forwarded-Proto", asked.Scheme);
        var response = await base.SendAsync(request, cancellationToken);
        await response.Content.LoadIntoBufferAsync(cancellationToken);
        await invocation;
        await OpenApiFile.AssertDescribesAsync(function.Name, response);
        return response;
    }

    private static bool Matches(IndexedFunction function, HttpRequestMessage request, RouteValueDictionary route) =>
        function.Trigger["methods"]!.AsArray().Any(method => new HttpMethod((string)method!) == request.Method)
        && new TemplateMatcher(TemplateParser.Parse($"api/{function.Trigger.Text("route")}"), [])
            .TryMatch(request.RequestUri!.AbsolutePath, route);
}
