using Cvrp.Http;
using Cvrp.Pipeline.Intake;
using Cvrp.Pipeline.Jobs;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;

namespace Cvrp.Functions.Http;

/// <summary>A function for each route of <see cref="JobApi"/>.</summary>
internal sealed class HttpTriggers(JobIntake intake, JobStore jobs, BodyLimit limit)
{
    [Function(nameof(SubmitJob))]
    public Task<IResult> SubmitJob(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = JobApi.JobsRoute)] HttpRequest request,
        [DurableClient] DurableTaskClient durable) => Api(durable).SubmitAsync(request);

    [Function(nameof(GetJob))]
    public Task<IResult> GetJob(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = JobApi.JobRoute)] HttpRequest request,
        [DurableClient] DurableTaskClient durable,
        string id) => Api(durable).StatusAsync(request, id);

    [Function(nameof(GetPlan))]
    public Task<IResult> GetPlan(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = JobApi.PlanRoute)] HttpRequest request,
        [DurableClient] DurableTaskClient durable,
        string id) => Api(durable).PlanAsync(request, id);

    [Function(nameof(GetReport))]
    public Task<IResult> GetReport(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = JobApi.ReportRoute)] HttpRequest request,
        [DurableClient] DurableTaskClient durable,
        string id) => Api(durable).ReportAsync(request, id);

    [Function(nameof(CancelJob))]
    public Task<IResult> CancelJob(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = JobApi.CancelRoute)] HttpRequest request,
        [DurableClient] DurableTaskClient durable,
        string id) => Api(durable).CancelAsync(request, id);

    private JobApi Api(DurableTaskClient durable) => new(new PipelineJobs(intake, jobs, new DurableScheduler(durable)), limit);
}
