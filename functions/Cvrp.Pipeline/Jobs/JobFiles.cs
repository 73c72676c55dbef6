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
    public (Instance Instance, SolveOptions Options) Load(IReadOnlyDictionary<string, string> values, PipelineSettings settings)
    {
        var named = values.Concat(Sides.Keys.Select(role => KeyValuePair.Create(role, role)));
        var loaded = JobOptions.Parse(named, settings).Load(Instance, role => Sides[role]);
        settings.Check(loaded.Instance);
        return loaded;
    }
}
