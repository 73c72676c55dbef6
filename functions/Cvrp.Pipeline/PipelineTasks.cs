using Microsoft.DurableTask;

namespace Cvrp.Pipeline;

/// <summary>The orchestrators and activities that both hosts register, each under its type's name.</summary>
internal static class PipelineTasks
{
    public const string TaskHub = "cvrp";

    /// <summary>Raise it when an orchestrator's calls change, and keep the old calls for the jobs in flight.</summary>
    public const string Version = "1.0";

    /// <summary>The orchestrator of a whole job. Its instance id and its input are the job id.</summary>
    public const string Job = "JobOrchestrator";

    public static IReadOnlyList<Type> Orchestrators { get; } = [];

    public static IReadOnlyList<Type> Activities { get; } = [];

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
