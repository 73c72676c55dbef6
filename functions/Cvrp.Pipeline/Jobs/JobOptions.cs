using Cvrp.Formats;

namespace Cvrp.Pipeline.Jobs;

/// <summary>A job's options under the operator's defaults and limits.</summary>
internal static class JobOptions
{
    public const string Matrix = "matrix";
    public const string StartFrom = "start-from";

    /// <exception cref="InputException">An option is wrong, or above a limit.</exception>
    public static RunOptions Parse(IReadOnlyDictionary<string, string> values, PipelineSettings settings)
    {
        var options = RunOptions.Parse(values);
        settings.Check(options.Solve);
        var threads = options.Solve.Threads ?? Math.Min(settings.DefaultThreads, settings.MaxThreads);
        return options with { Solve = options.Solve with { Threads = threads } };
    }

    /// <exception cref="InputException">An option or a file is wrong, or above a limit.</exception>
    public static (Instance Instance, SolveOptions Options) Load(
        IReadOnlyDictionary<string, string> values, PipelineSettings settings, InputFile file, InputFile? matrix, InputFile? earlier)
    {
        var options = Parse(values, settings) with
        {
            Matrix = matrix is null ? null : Matrix,
            StartFrom = earlier is null ? null : StartFrom,
        };
        var loaded = options.Load(file, role => role == Matrix ? matrix! : earlier!);
        settings.Check(loaded.Instance);
        return loaded;
    }
}
