using System.Diagnostics;

namespace Cvrp.Functions.Tests;

/// <summary>Keeps a child process away from any real service or identity that the developer's environment names.</summary>
internal static class Isolated
{
    private static readonly string[] Prefixes = ["AZURE", "APPLICATIONINSIGHTS", "OTEL", "CVRP", "SERVICEBUS", "IDENTITY", "MSI"];

    public static ProcessStartInfo Dotnet(params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", arguments);
        foreach (var name in start.Environment.Keys.Where(name => Prefixes.Any(name.ToUpperInvariant().StartsWith)).ToList())
        {
            start.Environment.Remove(name);
        }

        // The blob binding builds a default credential that it never uses. This leaves that credential nothing to try.
        start.Environment["AZURE_TOKEN_CREDENTIALS"] = "EnvironmentCredential";
        start.Environment["no_proxy"] = "localhost,127.0.0.1";
        return start;
    }
}
