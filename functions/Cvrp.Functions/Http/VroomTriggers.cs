using Cvrp.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;

namespace Cvrp.Functions.Http;

/// <summary>A function for each route of <see cref="VroomApi"/>.</summary>
internal sealed class VroomTriggers(VroomApi api)
{
    [Function(nameof(VroomHealth))]
    public static IResult VroomHealth(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = HttpTriggers.Prefix + VroomApi.HealthRoute)] HttpRequest request) =>
        VroomApi.Health();

    [Function(nameof(SolveVroom))]
    public Task<IResult> SolveVroom(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = HttpTriggers.Prefix + VroomApi.Route)] HttpRequest request) =>
        api.SolveAsync(request);
}
