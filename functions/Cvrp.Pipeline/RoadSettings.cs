using Cvrp.Formats;

namespace Cvrp.Pipeline;

/// <summary>The road server is the operator's setting, and never a job's option.</summary>
internal static class RoadSettings
{
    /// <summary>Null if the operator names none. Its address stays out of the messages that users see.</summary>
    /// <exception cref="InputException">A setting is wrong.</exception>
    public static RoadServer? RoadServer(this PipelineSettings settings) => Formats.RoadServer.Of(
        settings.OsrmUrl,
        settings.ValhallaUrl,
        settings.RoadProfile,
        $"{PipelineSettings.Section}__{nameof(settings.OsrmUrl)}",
        $"{PipelineSettings.Section}__{nameof(settings.ValhallaUrl)}",
        showsAddress: false);
}
