using Cvrp.Pipeline.Jobs;

namespace Cvrp.Pipeline.Activities;

/// <summary>The input of an activity whose result is a <typeparamref name="TResult"/>.</summary>
internal abstract record StepInput<TResult>(string JobId)
{
    /// <summary>What the log says that the worker did. No two steps of a job have the same words.</summary>
    public abstract string Describe();

    /// <summary>What the step notes in the record as it begins.</summary>
    public virtual JobRecord Begin(JobRecord job) => job;

    /// <summary>A reason to end the job without even loading it.</summary>
    public virtual JobError? Refusal(JobRecord job) => null;
}

/// <summary>What an activity tells its orchestrator.</summary>
/// <param name="Seconds">How long it worked.</param>
/// <param name="MustStop">Whether the job is cancelled or has ended.</param>
/// <param name="Result">Null if the job has ended, or if another activity of the fan-out joins the results.</param>
internal sealed record Step<T>(double Seconds, bool MustStop, T? Result)
    where T : class;

/// <summary>One of the activities of a fan-out.</summary>
internal sealed record Lane(int Index, int Count)
{
    public IEnumerable<T> ShareOf<T>(IEnumerable<T> all) => all.Where((_, position) => position % Count == Index);

    public override string ToString() => $"{Index + 1} of {Count}";
}
