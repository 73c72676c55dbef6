using System.CommandLine;

namespace Cvrp.Cli;

/// <summary>VROOM's flags that name a routing server for each profile.</summary>
internal sealed class VroomServerFlags
{
    private readonly Option<string[]> hosts = new("--host", "-a") { Description = "A profile's routing server.", HelpName = "PROFILE:HOST" };
    private readonly Option<string[]> ports = new("--port", "-p") { Description = "Its port. The default is 5000.", HelpName = "PROFILE:PORT" };
    private readonly Option<string> router = new("--router", "-r") { Description = "Its kind. The default is osrm.", HelpName = "osrm|valhalla" };

    public Option[] Flags => [hosts, ports, router];
}
