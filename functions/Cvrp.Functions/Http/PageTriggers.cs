using Cvrp.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;

namespace Cvrp.Functions.Http;

/// <summary>The functions for <see cref="PageFiles"/>.</summary>
internal static class PageTriggers
{
    // The host takes an empty route for none, and shows its own page at the root. This one matches the root alone.
    private const string Root = "{nothing:maxlength(0)?}";

    [Function(nameof(GetPage))]
    public static IResult GetPage([HttpTrigger(AuthorizationLevel.Anonymous, "get", Route = Root)] HttpRequest request) =>
        PageFiles.Index(request);

    [Function(nameof(GetPageFile))]
    public static IResult GetPageFile(
        [HttpTrigger(AuthorizationLevel.Anonymous, "get", Route = PageFiles.FileRoute)] HttpRequest request, string name) =>
        PageFiles.Serve(request, name);
}
