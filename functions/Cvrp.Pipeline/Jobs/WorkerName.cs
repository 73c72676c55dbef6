namespace Cvrp.Pipeline.Jobs;

internal static class WorkerName
{
    /// <summary>What logs and job records call this process.</summary>
    public static string Current { get; } = $"{Environment.MachineName}-{Environment.ProcessId}";
}
