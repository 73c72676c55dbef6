using System.Text.Json;
using Cvrp.Formats;
using Cvrp.Pipeline.Jobs;

namespace Cvrp.Cli;

/// <summary>A job record for a person or a script.</summary>
internal static class JobSummary
{
    private const int LabelWidth = 11;

    public static string Json(JobRecord job) => JsonSerializer.Serialize(job, StoredJson.Readable);

    public static string Of(JobRecord job)
    {
        (string Label, string? Value)[] lines =
        [
            ("Job", $"{job.Id} ({UserText.Printable(job.Name)})"),
            ("Amends", job.Amends),
            ("State", State(job)),
            ("Cost", job.Cost is { } cost ? Figures.Cost(cost) + (job.HasEnded ? "" : " so far") : null),
            ("Bound", job.LowerBound is { } bound ? Figures.Bound(bound) : null),
            ("Gap", job.Gap is { } gap ? $"at most {Figures.Gap(gap)}" : null),
            ("Plan", job.Plan),
            ("Error", job.Error is { } error ? Printable(error) : null),
            .. job.Workers.Select(worker => ("Worker", UserText.Printable($"{worker.Key}: {Work(job, worker.Key)}"))),
        ];
        return string.Join(
            Environment.NewLine,
            lines.Where(line => line.Value is not null).Select(line => line.Label.PadRight(LabelWidth) + line.Value));
    }

    /// <summary>A message may list several bad rows, one a line.</summary>
    public static string Printable(JobError error) => string.Join('\n', error.Message.Split('\n').Select(UserText.Printable));

    private static string Work(JobRecord job, string worker) =>
        string.Join(", ", job.Workers[worker]) + (job.Guesses?.TryGetValue(worker, out var count) == true ? $" ({count} guesses)" : "");

    private static string State(JobRecord job) => job.State.ToString().ToLowerInvariant() + job switch
    {
        { HasEnded: true } => "",
        { CancelRequested: true } => ", asked to cancel",
        { State: JobState.Running } => $": {job.Stage}, {job.Progress * 100:0}% done",
        _ => "",
    };
}
