using Cvrp.Pipeline;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Azure.Functions.Worker.Middleware;
using Microsoft.Extensions.Logging;

namespace Cvrp.Functions.Http;

/// <summary>Answers with a problem document when an HTTP trigger throws. Left to itself, the host sends an empty 500.</summary>
internal sealed partial class ProblemMiddleware(PipelineSettings settings, ILogger<ProblemMiddleware> logger)
    : IFunctionsWorkerMiddleware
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
            context.GetInvocationResult().Value = Answer((error as AggregateException)?.InnerException ?? error, context);
        }
    }

    private IResult Answer(Exception error, FunctionContext context)
    {
        switch (error)
        {
            case BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge }:
                return Problems.TooLarge(
                    $"This service allows a body of {settings.MaxInputBytes} bytes "
                    + $"({PipelineSettings.Section}__{nameof(settings.MaxInputBytes)}).");
            case InputException or BadHttpRequestException:
                return Problems.BadRequest(error.Message);
            default:
                Failed(context.FunctionDefinition.Name, context.InvocationId, error);
                return Problems.Fault(context.InvocationId);
        }
    }

    [LoggerMessage(201, LogLevel.Error, "{Function} failed in invocation {InvocationId}")]
    private partial void Failed(string function, string invocationId, Exception error);
}
