using Cvrp.Pipeline.Activities;
using Cvrp.Pipeline.Intake;
using Cvrp.Pipeline.Jobs;
using Microsoft.Extensions.DependencyInjection;

namespace Cvrp.Pipeline;

internal static class PipelineServices
{
    /// <summary>
    /// All that the intake and the activities need. The host adds logging, a <see cref="Azure.Storage.Blobs.BlobServiceClient"/>,
    /// and any <see cref="IJobEvents"/>.
    /// </summary>
    public static IServiceCollection AddCvrpPipeline(this IServiceCollection services, PipelineSettings settings) => services
        .AddSingleton(settings)
        .AddSingleton<JobStore>()
        .AddSingleton<WorkStore>()
        .AddSingleton<UploadResults>()
        .AddSingleton<JobEnding>()
        .AddSingleton<ServicePulse>()
        .AddSingleton<JobServices>()
        .AddSingleton<JobCache>()
        .AddSingleton<JobRunner>()
        .AddSingleton<RoadSteps>()
        .AddSingleton<InputFetcher>()
        .AddSingleton<JobIntake>()
        .AddSingleton<JobSweeper>();
}
