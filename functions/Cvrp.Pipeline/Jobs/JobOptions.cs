using Cvrp.Formats;

namespace Cvrp.Pipeline.Jobs;

/// <summary>A job's options under the operator's defaults and limits.</summary>
internal static class JobOptions
{
    /// <exception cref="InputException">An option is wrong, or above a limit.</exception>
    public static RunOptions Parse(IEnumerable<KeyValuePair<string, string>> values, PipelineSettings settings)
    {
        var options = RunOptions.Parse(values);
        settings.Check(options.Solve);
        var threads = options.Solve.Threads ?? Math.Min(settings.DefaultThreads, settings.MaxThreads);
        return options with { Solve = options.Solve with { Threads = threads } };
    }
}
