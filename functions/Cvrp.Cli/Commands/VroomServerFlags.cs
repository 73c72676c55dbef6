using System.CommandLine;
using System.Globalization;
using Cvrp.Formats;

namespace Cvrp.Cli;

/// <summary>VROOM's flags that name a routing server for each profile.</summary>
internal sealed class VroomServerFlags
{
    private const string UsualPort = "5000";
    private const int SecurePort = 443;

    private readonly Option<string[]> hosts = new("--host", "-a")
    {
        Description = "A profile's routing server, with any path. None is asked unless this or its port is given.",
        HelpName = "PROFILE:HOST",
    };

    private readonly Option<string[]> ports = new("--port", "-p")
    {
        Description = $"Its port. The default is {UsualPort}.",
        HelpName = "PROFILE:PORT",
    };

    private readonly Option<string> router = new("--router", "-r")
    {
        Description = "Its kind. The default is osrm.",
        HelpName = "osrm|valhalla",
    };

    public Option[] Flags => [hosts, ports, router];

    /// <summary>Callers pass the servers of all their profiles every time, so one is looked at only when a problem needs it.</summary>
    /// <exception cref="InputException">The router is none of VROOM's.</exception>
    public Func<string, RoadServer?> ServersOf(ParseResult parsed)
    {
        var kind = parsed.GetValue(router) is { Length: > 0 } named ? named : "osrm";
        if (kind is not ("osrm" or "valhalla" or "ors" or "libosrm"))
        {
            throw new InputException($"The option router is {UserText.Quote(kind)}; it must be osrm or valhalla.");
        }

        return profile => (kind, ValueFor(profile, parsed.GetValue(hosts)), ValueFor(profile, parsed.GetValue(ports))) switch
        {
            ("ors" or "libosrm", _, _) => throw new VroomRoutingException($"The router {kind} is not supported; use osrm or valhalla."),
            (_, null, null) => null,
            ("osrm", var host, var port) => RoadServer.Osrm(UrlOf(host, port), profile),
            var (_, host, port) => RoadServer.Valhalla(UrlOf(host, port), profile),
        };
    }

    /// <summary>The last value for the profile. One that names no profile is the car's.</summary>
    private static string? ValueFor(string profile, string[]? values) => (values ?? [])
        .SelectMany(value => value.Split(',')).Select(value => value.Split(':', 2))
        .LastOrDefault(parts => (parts.Length == 1 ? VroomVehicle.UsualProfile : parts[0]) == profile)?[^1];

    private static string UrlOf(string? hostAndPath, string? portText)
    {
        var parts = (hostAndPath ?? "localhost").Split('/', 2);
        if (!ushort.TryParse(portText ?? UsualPort, NumberStyles.None, CultureInfo.InvariantCulture, out var port) || port == 0)
        {
            throw new InputException($"The option port is {UserText.Quote(portText!)}; it must be from 1 to 65535.");
        }

        // VROOM's own default, by which its users mean this machine.
        var host = parts[0] == "0.0.0.0" ? "127.0.0.1" : parts[0];
        return Uri.CheckHostName(host) == UriHostNameType.Unknown
            ? throw new InputException(
                $"The option host is {UserText.Quote(hostAndPath!)}; it must be such as car:localhost, with the port in -p.")
            : $"{(port == SecurePort ? "https" : "http")}://{host}:{port}/{parts.ElementAtOrDefault(1)}";
    }
}
