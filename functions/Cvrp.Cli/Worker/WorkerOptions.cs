namespace Cvrp.Cli;

/// <summary>How one self-hosted worker behaves. The limits on jobs are in <see cref="Pipeline.PipelineSettings"/>.</summary>
internal sealed record WorkerOptions
{
    /// <summary>The framework renews an activity's lease every 5 seconds, so a shorter lease would run it twice.</summary>
    public const int ShortestLeaseSeconds = 8;

    /// <summary>How many activities run side by side.</summary>
    public int Slots { get; init; } = Environment.ProcessorCount;

    /// <summary>How long after this worker's death the others take over its work.</summary>
    public TimeSpan Lease { get; init; } = TimeSpan.FromSeconds(20);

    /// <summary>The longest pause between two looks at an empty queue. Every round of a search waits for two such looks.</summary>
    public TimeSpan Poll { get; init; } = TimeSpan.FromSeconds(0.15);
}
