using System.CommandLine;
using Cvrp.Pipeline;

namespace Cvrp.Cli;

/// <summary>The operator's routing server, as flags in place of the settings in the environment.</summary>
internal sealed class RoadSettingFlags
{
    private readonly Dictionary<string, Option<string>> flags = [];

    public RoadSettingFlags(Command command)
    {
        Add("--osrm-url", "url", nameof(PipelineSettings.OsrmUrl), "Your OSRM server, for every job with latitudes and no matrix.");
        Add("--valhalla-url", "url", nameof(PipelineSettings.ValhallaUrl), "The same with Valhalla.");
        Add("--road-profile", "name", nameof(PipelineSettings.RoadProfile), "That server's name for the kind of vehicle.");

        void Add(string name, string value, string setting, string help)
        {
            Option<string> flag = new(name) { Description = $"{help} Default: ${PipelineSettings.Section}__{setting}.", HelpName = value };
            flags[$"{PipelineSettings.Section}:{setting}"] = flag;
            command.Add(flag);
        }
    }

    /// <summary>Those that were given, by their keys in the configuration.</summary>
    /// <exception cref="InputException">One is empty, as a script's unset variable is.</exception>
    public Dictionary<string, string?> Settings(ParseResult parsed) => flags
        .Where(flag => parsed.GetValue(flag.Value) is not null)
        .ToDictionary(
            flag => flag.Key,
            string? (flag) => parsed.GetValue(flag.Value) is [_, ..] text
                ? text
                : throw new InputException($"The option {flag.Value.Name} is empty."));
}
