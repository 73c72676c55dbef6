using Cvrp.Pipeline.Jobs;
using Microsoft.DurableTask;

namespace Cvrp.Pipeline.Activities;

/// <param name="JobId">The job.</param>
/// <param name="Block">The number of one of its <see cref="RoadOrder.Blocks"/>.</param>
internal sealed record RoadInput(string JobId, int Block);

/// <summary>Fetches one block of a job's road table. It answers whether the job goes on.</summary>
internal sealed class RoadActivity(RoadSteps steps) : TaskActivity<RoadInput, bool>
{
    public override Task<bool> RunAsync(TaskActivityContext context, RoadInput input) =>
        steps.FetchAsync(JobAttempt.Of(input.JobId, context.InstanceId), input);
}
