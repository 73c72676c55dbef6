using Cvrp.Http;
using Cvrp.Pipeline;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;
using Microsoft.Extensions.DependencyInjection;

namespace Cvrp.Functions.Http;

/// <summary>A function for each route of <see cref="JobApi"/>.</summary>
internal sealed class HttpTriggers(IServiceProvider services, BodyLimit limit, PipelineSettings settings)
{
    // host.json has no prefix for all routes, so that the page can be at the root.
    public const string Prefix = "api/";

    [Function(nameof(ReadFiles))]
    public Task<IResult> ReadFiles(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = Prefix + JobApi.ReadingsRoute)] HttpRequest request,
        [DurableClient] DurableTaskClient durable) => Api(durable).ReadAsync(request);

    [Function(nameof(SubmitJob))]
    public Task<IResult> SubmitJob(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = Prefix + JobApi.JobsRoute)] HttpRequest request,
        [DurableClient] DurableTaskClient durable) => Api(durable).SubmitAsync(request);

    [Function(nameof(GetJob))]
    public Task<IResult> GetJob(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = Prefix + JobApi.JobRoute)] HttpRequest request,
        [DurableClient] DurableTaskClient durable,
        string id) => Api(durable).StatusAsync(request, id);

    [Function(nameof(GetPlan))]
    public Task<IResult> GetPlan(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = Prefix + JobApi.PlanRoute)] HttpRequest request,
        [DurableClient] DurableTaskClient durable,
        string id) => Api(durable).PlanAsync(request, id);

    [Function(nameof(GetReport))]
    public Task<IResult> GetReport(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = Prefix + JobApi.ReportRoute)] HttpRequest request,
        [DurableClient] DurableTaskClient durable,
        string id) => Api(durable).ReportAsync(request, id);

    [Function(nameof(ChangeJob))]
    public Task<IResult> ChangeJob(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = Prefix + JobApi.ChangesRoute)] HttpRequest request,
        [DurableClient] DurableTaskClient durable,
        string id) => Api(durable).ChangeAsync(request, id);

    [Function(nameof(CancelJob))]
    public Task<IResult> CancelJob(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = Prefix + JobApi.CancelRoute)] HttpRequest request,
        [DurableClient] DurableTaskClient durable,
        string id) => Api(durable).CancelAsync(request, id);

    private JobApi Api(DurableTaskClient durable) =>
        new(ActivatorUtilities.CreateInstance<PipelineJobs>(services, new DurableScheduler(durable)), limit, settings);
}
