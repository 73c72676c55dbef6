using System.CommandLine;
using Cvrp.Formats;

namespace Cvrp.Cli;

/// <summary>A command's flags for a routing server. They are not in the <see cref="OptionTable"/>, so that no job can name a URL.</summary>
internal sealed class RoadArguments
{
    private readonly Option<string> osrm = new("--osrm-url")
    {
        Description = "Kilometres, times and lines from your OSRM server. Fetching does not count toward the time limit.",
        HelpName = "url",
    };

    private readonly Option<string> valhalla = new("--valhalla-url") { Description = "The same from Valhalla.", HelpName = "url" };

    private readonly Option<string> profile = new("--road-profile")
    {
        Description = "Valhalla's costing, such as truck or bicycle, or the profile in OSRM's path. Default: a car.",
        HelpName = "name",
    };

    private readonly Option<string> cache = new("--road-cache")
    {
        Description = "Where the server's answers are kept for a week. Default: in the user's cache folder.",
        HelpName = "folder|off",
    };

    public RoadArguments(Command command) => Array.ForEach([osrm, valhalla, profile, cache], command.Add);

    /// <summary>Null unless the user names a server.</summary>
    /// <exception cref="InputException">A flag is wrong.</exception>
    public LiveRoads? Source(ParseResult parsed, CancellationToken cancellation)
    {
        // A script's unset variable must not turn roads into straight lines.
        if (Array.Find([osrm, valhalla, profile, cache], flag => parsed.GetValue(flag) == "") is { } empty)
        {
            throw new InputException($"The option {empty.Name} is empty.");
        }

        var server = RoadServer.Of(
            parsed.GetValue(osrm), parsed.GetValue(valhalla), parsed.GetValue(profile), osrm.Name, valhalla.Name, showsAddress: true);
        if (server is null)
        {
            return parsed.GetValue(profile) is null
                ? null
                : throw new InputException($"The option {profile.Name} needs {osrm.Name} or {valhalla.Name}.");
        }

        var folder = parsed.GetValue(cache) ?? UsersFolder();
        var tiles = folder is null or "off" ? null : new TileFolder(folder, server, warning => CommandRunner.Warn([warning]));
        return new(server, tiles, cancellation) { Progress = new FetchProgress().Show };
    }

    private static string? UsersFolder()
    {
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        var root = Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } named ? named
            : OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
            : home == "" ? ""
            : Path.Join(home, OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache");
        return root == "" ? null : Path.Join(root, "cvrp", "roads");
    }
}
