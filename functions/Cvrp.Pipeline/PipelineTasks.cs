using Cvrp.Pipeline.Activities;
using Cvrp.Pipeline.Orchestrators;
using Microsoft.DurableTask;

namespace Cvrp.Pipeline;

/// <summary>The orchestrators and activities that both hosts register, each under its type's name.</summary>
internal static class PipelineTasks
{
    public const string TaskHub = "cvrp";

    /// <summary>Raise it when an orchestrator's calls change, and keep the old calls for the jobs in flight.</summary>
    public const string Version = "1.2";

    /// <summary>It ran every wave and round in a sub-orchestration, and always ended with the publication's activity.</summary>
    public const string FirstVersion = "1.0";

    /// <summary>The orchestrator of a whole job. Its input is the job id, and its instance id an attempt's.</summary>
    public const string Job = nameof(JobOrchestrator);

    /// <summary>The OpenTelemetry source with one span for each activity.</summary>
    public const string TraceSource = "Cvrp.Pipeline";

    public static IReadOnlyList<Type> Orchestrators { get; } =
        [typeof(JobOrchestrator), typeof(GuessOrchestrator), typeof(SearchOrchestrator)];

    public static IReadOnlyList<Type> Activities { get; } =
    [
        typeof(PrepareActivity), typeof(BaselineActivity), typeof(GuessActivity), typeof(CopyActivity), typeof(ConcludeActivity),
        typeof(BoundActivity), typeof(SliceActivity), typeof(PublishActivity), typeof(FailActivity), typeof(RoadActivity),
    ];

    public static void AddTo(DurableTaskRegistry registry)
    {
        foreach (var orchestrator in Orchestrators)
        {
            registry.AddOrchestrator(orchestrator.Name, orchestrator);
        }

        foreach (var activity in Activities)
        {
            registry.AddActivity(activity.Name, activity);
        }
    }
}
