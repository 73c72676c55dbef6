using Microsoft.Extensions.Configuration;

namespace Cvrp.Pipeline;

/// <summary>What an operator may set, in either host. As environment variables: <c>Cvrp__MaxSeconds</c> and so on.</summary>
internal sealed record PipelineSettings
{
    public const string Section = "Cvrp";

    /// <summary>The most bytes in any one input file.</summary>
    public long MaxInputBytes { get; init; } = 100_000_000;

    public int MaxStops { get; init; } = 100_000;

    /// <summary>The longest time limit. A job without a time limit is stopped after this long.</summary>
    public double MaxSeconds { get; init; } = 3600;

    /// <summary>The most activities that one job runs side by side.</summary>
    public int MaxThreads { get; init; } = 64;

    /// <summary>The most guesses of Average Greedy, over both grids.</summary>
    public long MaxGuesses { get; init; } = 1_000_000;

    /// <summary>The most tasks in a request to <c>/api/vroom</c>. This and the next are vroom-express's own limits.</summary>
    public int MaxVroomTasks { get; init; } = 1000;

    public int MaxVroomVehicles { get; init; } = 200;

    /// <summary>The routing server for jobs with latitudes and no matrix. A job can never name one.</summary>
    public string? OsrmUrl { get; init; }

    /// <inheritdoc cref="OsrmUrl"/>
    public string? ValhallaUrl { get; init; }

    /// <summary>That server's name for the kind of vehicle.</summary>
    public string? RoadProfile { get; init; }

    /// <summary>The <c>threads</c> of a job that does not say.</summary>
    public int DefaultThreads { get; init; } = 2;

    /// <summary>How long an ended job's inputs and intermediate results are kept.</summary>
    public double WorkRetentionDays { get; init; } = 7;

    /// <summary>How long a claimed job may wait for its orchestration before the sweeper starts it.</summary>
    public double StartGraceSeconds { get; init; } = 30;

    /// <summary>How long a job may go without a worker's work before it is resumed.</summary>
    public double StallSeconds { get; init; } = 180;

    /// <exception cref="InputException">A setting is misspelt, is not a number or a URL, or is not above zero.</exception>
    public static PipelineSettings From(IConfiguration configuration)
    {
        var settings = new PipelineSettings();
        try
        {
            configuration.GetSection(Section).Bind(settings, binder => binder.ErrorOnUnknownConfiguration = true);
        }
        catch (InvalidOperationException error)
        {
            throw new InputException($"The {Section}__ settings cannot be read: {error.Message}", error);
        }

        foreach (var setting in typeof(PipelineSettings).GetProperties())
        {
            if (setting.GetValue(settings) is <= 0 or <= 0L or (double and not > 0.0))
            {
                throw new InputException(
                    $"The setting {Section}__{setting.Name} is {setting.GetValue(settings)}; it must be above 0.");
            }
        }

        _ = settings.RoadServer();
        return settings;
    }
}
