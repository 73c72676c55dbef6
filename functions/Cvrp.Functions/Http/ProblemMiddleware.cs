using Cvrp.Http;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Azure.Functions.Worker.Middleware;
using Microsoft.Extensions.Logging;

namespace Cvrp.Functions.Http;

/// <summary>Answers with a problem document when an HTTP trigger throws. Left to itself, the host sends an empty 500.</summary>
internal sealed class ProblemMiddleware(ILogger<ProblemMiddleware> logger) : IFunctionsWorkerMiddleware
{
    public async Task Invoke(FunctionContext context, FunctionExecutionDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception error)
        {
            // The worker calls the functions of an internal class by reflection, which wraps what they throw.
            context.GetInvocationResult().Value = Problems.For(
                (error as AggregateException)?.InnerException ?? error, context.GetHttpContext()!.Response, context.InvocationId, logger);
        }
    }
}
