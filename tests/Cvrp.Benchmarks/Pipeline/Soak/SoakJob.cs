using Azure.Messaging.ServiceBus;
using Cvrp.Pipeline.Jobs;
using Cvrp.Testing;

namespace Cvrp.Benchmarks;

/// <summary>One request of the soak. Ten in a row take every path through the pipeline, with next to no computing.</summary>
internal sealed record SoakJob(int Number)
{
    private static readonly (int Stops, string Options)[] Kinds =
    [
        (25, "iterations=1000 threads=1 no-bound=true"),
        (25, "time-limit=0.2 no-bound=true"),
        (6, "threads=1"),
        (25, "iterations=1000 threads=1 no-bound=true"),
        (25, "time-limit=0.3"),
        (25, "iterations=1000 threads=2 no-bound=true"),
        (25, "no-improve=true threads=1 no-bound=true"),
        (25, "iterations=1000 threads=1 no-bound=true"),
        (25, "time-limit=0.2 no-bound=true"),
        (0, "threads=1"),
    ];

    public string Key => $"soak-{Number}";

    /// <summary>Every tenth, and each kind in its turn.</summary>
    public bool IsRepeated => Number % 10 == Number / 10 % 10;

    private (int Stops, string Options) Kind => Kinds[Number % Kinds.Length];

    private string File => Kind.Stops == 0 ? "no instance" : RandomInstance.Vrplib(Kind.Stops, Number);

    public ServiceBusMessage Message() => new(BinaryData.FromObjectAsJson(
        new { formatVersion = 1, instance = new { text = File }, options = TestAccount.Pairs(Kind.Options.Split(' ')) }))
    {
        MessageId = Key,
    };

    public async Task<bool> IsAnsweredByAsync(JobRecord job, JobStore jobs) => Kind.Stops == 0
        ? job.Error?.Kind == JobErrorKind.Input
        : job.State == JobState.Completed && RandomInstance.IsSolvedBy(new(File), await jobs.ReadPlanAsync(job));
}
