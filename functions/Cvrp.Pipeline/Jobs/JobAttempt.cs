using System.Globalization;

namespace Cvrp.Pipeline.Jobs;

/// <summary>One orchestration of a job. The first has the number 0; there are more only if the job stood still or was begun anew.</summary>
internal sealed record JobAttempt(string JobId, int Number = 0)
{
    public string InstanceId => Number == 0 ? JobId : $"{JobId}-{Number}";

    /// <param name="jobId">The job.</param>
    /// <param name="instanceId">Of the attempt's orchestration, or of a sub-orchestration, which adds its name.</param>
    public static JobAttempt Of(string jobId, string instanceId) => new(
        jobId,
        instanceId.Split('-') is [_, var text, ..] && int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : 0);
}

/// <summary>What has been done about a job that stood still.</summary>
/// <param name="Alarms">How many further attempts have been started. The latest has this number.</param>
/// <param name="Unanswered">How many of them since a worker last worked on the job.</param>
/// <param name="Holder">The number of the attempt that may work on the job.</param>
/// <param name="Takeovers">How often that has changed.</param>
/// <param name="Origin">The number of the attempt that last began the work from nothing.</param>
internal sealed record JobStalls(int Alarms = 0, int Unanswered = 0, int Holder = 0, int Takeovers = 0, int Origin = 0);
