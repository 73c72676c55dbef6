using Cvrp.Pipeline.Jobs;

namespace Cvrp.Pipeline.Activities;

/// <summary>Jobs in flight whose work blobs an earlier version wrote with another meaning. They begin anew from their inputs.</summary>
internal static class OutdatedWork
{
    /// <summary>Version 1.0 may have split large demands into other visits, and routed every full load.</summary>
    public static bool IsIn(JobRecord job, Problem problem) => job.BegunBy is null && problem.Instance.IsSplit;

    /// <summary>The job as if just claimed, and held by an attempt that the sweeper finds missing and starts.</summary>
    public static JobRecord Discarded(JobRecord job)
    {
        var number = (job.Stalls?.Alarms ?? 0) + 1;
        return job with
        {
            State = JobState.Queued,
            Stage = Stage.Queued,
            Progress = 0,
            Rounds = 0,
            Cost = null,
            LowerBound = null,
            BoundMethod = null,
            SolverCost = null,
            SolverBound = null,
            Plan = null,
            Started = null,
            Stalls = new(Alarms: number, Holder: number, Origin: number),
        };
    }
}
