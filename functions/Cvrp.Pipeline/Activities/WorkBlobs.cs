using Cvrp.Approximation;
using Cvrp.Bounds;
using Cvrp.Pipeline.Jobs;
using Cvrp.Search;
using Cvrp.Tours;

namespace Cvrp.Pipeline.Activities;

/// <summary>What the activities of a job hand to each other.</summary>
internal static class WorkBlobs
{
    public static WorkBlob<TspTour> Tour { get; } = new("tour");

    public static WorkBlob<PaperFindings> Baseline { get; } = new("baseline");

    /// <summary>Only of jobs that version 1.0 began. Today each checkpoint has it.</summary>
    public static WorkBlob<PaperResult> Paper { get; } = new("paper");

    /// <summary>Written when the lower bound ends. Until then the job record has the best so far.</summary>
    public static WorkBlob<LowerBound> Bound { get; } = new("bound");

    /// <summary>The findings of all earlier waves and of this wave's guesses, with the copies that wait for completion.</summary>
    public static WorkBlob<GuessOutcome> Guesses(int wave) => new($"guesses-{wave}", IsPerAttempt: true);

    /// <summary>The findings of so many waves.</summary>
    public static WorkBlob<PaperFindings> Findings(int waves) => new($"findings-{waves}", IsPerAttempt: true);

    public static WorkBlob<Checkpoint> Checkpoint(int rounds) => new($"checkpoint-{rounds}");
}

/// <summary>The search after so many rounds.</summary>
/// <param name="State">What the next round starts from.</param>
/// <param name="Proof">Set if the instance was solved outright.</param>
/// <param name="History">The best cost over time.</param>
internal sealed record Checkpoint(SearchState State, LowerBound? Proof, CostAtTime[] History)
{
    /// <summary>What the search started from. Version 1.0 stored it apart.</summary>
    public PaperResult? Paper { get; init; }

    /// <summary>The last round that is done, for a job to resume from. Version 1.0 did not store it.</summary>
    public Round? Round { get; init; }

    public Checkpoint With(SearchState state, double seconds) => this with
    {
        State = state,
        History = state.Best is { } best && !(History.LastOrDefault()?.Cost <= best.Cost)
            ? [.. History, new(seconds, best.Cost)]
            : History,
    };
}
