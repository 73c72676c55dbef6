using System.Reflection;
using System.Security.Cryptography;
using Cvrp.Formats;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.StaticFiles;

namespace Cvrp.Http;

/// <summary>The planner's page. Its files are the same for everybody and hold no job's data, so they need no key.</summary>
internal static class PageFiles
{
    public const string FileRoute = "page/{name}";

    // Pictures may come from anywhere, because the user may name a tile server.
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
        + "img-src 'self' data: http: https:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private static readonly FileExtensionContentTypeProvider MediaTypes = new();

    public static IResult Index(HttpRequest request) => Serve(request, "index.html");

    public static IResult Serve(HttpRequest request, string name)
    {
        // The map and the timeline are the report's.
        var content = Read(typeof(PageFiles).Assembly, $"page/{name}")
            ?? (Path.GetExtension(name) is ".js" or ".css" ? Read(typeof(PlanWriter).Assembly, name) : null);
        if (content is null || !MediaTypes.TryGetContentType(name, out var type))
        {
            return Results.NotFound();
        }

        var headers = request.HttpContext.Response.Headers;
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (Policy, "nosniff", "no-cache");
        return Results.Bytes(
            content.ToMemory(),
            type.StartsWith("text/", StringComparison.Ordinal) ? $"{type}; charset=utf-8" : type,
            entityTag: new($"\"{Convert.ToHexStringLower(SHA256.HashData(content))}\""));
    }

    private static BinaryData? Read(Assembly assembly, string name)
    {
        using var stream = assembly.GetManifestResourceStream(name);
        return stream is null ? null : BinaryData.FromStream(stream);
    }
}
