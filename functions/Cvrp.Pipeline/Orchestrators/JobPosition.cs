using Cvrp.Approximation;
using Cvrp.Pipeline.Activities;
using Cvrp.Search;
using Cvrp.Stages;

namespace Cvrp.Pipeline.Orchestrators;

/// <summary>All that the orchestrators know of a job. Instances and plans stay in blobs.</summary>
/// <param name="JobId">The job.</param>
/// <param name="Options">Its options, without the earlier plan.</param>
/// <param name="Clock">Its time.</param>
/// <param name="Outline">The size of its enumeration.</param>
internal sealed record JobPosition(string JobId, SolveOptions Options, JobClock Clock, PaperOutline Outline)
{
    /// <summary>The index of the next <see cref="Wave"/>.</summary>
    public int Waves { get; init; }

    /// <summary>Its size. Null if a version before 1.2 prepared the job, whose history replays only with waves of one portion.</summary>
    public int? Portions { get; init; }

    /// <summary>Null until the paper's stage is concluded, and again when a slice finds the job ended.</summary>
    public SearchPosition? Search { get; init; }

    /// <summary>The last round of the search that is done.</summary>
    public Round? Round { get; init; }

    /// <summary>Whether the job is cancelled or has ended, so that no more waves or rounds should start.</summary>
    public bool MustStop { get; init; }

    /// <summary>The clock of the paper's stage, which has a share of the job's time.</summary>
    public JobClock PaperClock() => Clock with { Limit = Clock.Limit is { } limit ? Schedule.PaperSeconds(Options, limit) : null };

    /// <summary>
    /// Matching Savings carries the guarantee, so what the tour and the outline have spent does not count against it.
    /// </summary>
    public Budget BaselineBudget(DateTime now) => Clock.Grant(now, PaperClock().Limit ?? JobClock.LongestActivity);

    /// <summary>The position after these activities have run side by side.</summary>
    public JobPosition After<T>(params IReadOnlyList<Step<T>> steps)
        where T : class => this with
        {
            Clock = Clock.After(steps.Max(step => step.Seconds)),
            MustStop = MustStop || steps.Any(step => step.MustStop),
        };
}

/// <param name="Standing">The best cost and bound.</param>
/// <param name="IsBoundRunning">Whether the lower bound has yet to end.</param>
internal sealed record SearchPosition(Standing Standing, bool IsBoundRunning);
