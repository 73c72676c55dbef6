using Cvrp.Formats;

namespace Cvrp.Pipeline.Jobs;

/// <summary>The content of a job's files.</summary>
/// <param name="Instance">The stops.</param>
/// <param name="Sides">The other files, each under the name of its option.</param>
internal sealed record JobFiles(InputFile Instance, IReadOnlyDictionary<string, InputFile> Sides)
{
    public const string Matrix = "matrix";
    public const string StartFrom = "start-from";
    public const string Fleet = "fleet";
    public const string Durations = "durations";

    /// <summary>The options that name a file.</summary>
    public static IReadOnlyList<string> Roles { get; } = [Matrix, StartFrom, Fleet, Durations];

    public long Bytes => Instance.Content.Length + Sides.Values.Sum(file => (long)file.Content.Length);

    /// <exception cref="InputException">An option or a file is wrong, or above a limit.</exception>
    public (Instance Instance, SolveOptions Options) Load(
        IReadOnlyDictionary<string, string> values, PipelineSettings settings, RoadSource? roads = null)
    {
        var named = values.Concat(Sides.Keys.Select(role => KeyValuePair.Create(role, role)));
        var options = JobOptions.Parse(named, settings);
        var loaded = (options with { Read = options.Read with { RoadSource = roads } }).Load(Instance, role => Sides[role]);
        settings.Check(loaded.Instance);
        return loaded;
    }

    /// <summary>The instance without what the operator's routing server would add to it.</summary>
    /// <inheritdoc cref="Load"/>
    public Instance AsGiven(IReadOnlyDictionary<string, string> values, PipelineSettings settings) =>
        Load(values, settings, settings.RoadServer() is null ? null : RoadSource.Deferred).Instance;
}
