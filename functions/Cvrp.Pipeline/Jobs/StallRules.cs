namespace Cvrp.Pipeline.Jobs;

/// <summary>
/// What the record of a silent job goes through. Silence alone does not tell a lost message from a long queue. So an alarm only
/// sends another attempt through the same queue, and that takes the job over if it arrives before any other step of the job.
/// </summary>
internal static class StallRules
{
    private const int MostTakeovers = 2;
    private const int MostUnanswered = 2;
    private const int MostDoublings = 6;

    public static double HeartbeatSeconds(this PipelineSettings settings) => settings.StallSeconds / 4;

    /// <summary>The record as a working activity leaves it, so that it counts as moving.</summary>
    public static JobRecord Alive(this JobRecord job, PipelineSettings settings) => job switch
    {
        { Stalls: { Unanswered: > 0 } stalls } => job with { Stalls = stalls with { Unanswered = 0 } },
        _ when job.SilentSeconds() > settings.HeartbeatSeconds() => job with { Written = DateTimeOffset.UtcNow },
        _ => job,
    };

    /// <summary>Each unanswered alarm doubles the wait, so that a long queue gets few.</summary>
    public static bool NeedsAlarm(this JobRecord job, PipelineSettings settings) =>
        job.SilentSeconds() > Math.ScaleB(settings.StallSeconds, Math.Min(job.Stalls?.Unanswered ?? 0, MostDoublings));

    public static JobRecord Alarmed(this JobRecord job)
    {
        var stalls = job.Stalls ?? new();
        return job with { Stalls = stalls with { Alarms = stalls.Alarms + 1, Unanswered = stalls.Unanswered + 1 } };
    }

    /// <summary>The record when a step of this attempt begins. A new attempt holds the job only if it is still silent.</summary>
    public static JobRecord OfferedTo(this JobRecord job, JobAttempt attempt) =>
        job.Stalls is { Unanswered: > 0 } stalls && attempt.Number > stalls.Holder
            ? job with { Stalls = stalls with { Holder = attempt.Number, Takeovers = stalls.Takeovers + 1 } }
            : job;

    public static bool HasStalledTooOften(this JobRecord job) => job.Stalls?.Takeovers > MostTakeovers;

    public static bool HasAlarmsUnanswered(this JobRecord job) => job.Stalls?.Unanswered >= MostUnanswered;

    private static double SilentSeconds(this JobRecord job) => (DateTimeOffset.UtcNow - job.Written).TotalSeconds;
}
