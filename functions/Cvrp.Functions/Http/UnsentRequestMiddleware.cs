using System.Text;
using System.Text.Json;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Azure.Functions.Worker.Middleware;

namespace Cvrp.Functions.Http;

/// <summary>
/// The host cannot pass on a request with a header that is not ASCII, but invokes the function all the same. The worker would wait
/// 15 seconds for that request, and hold a place among the instance's few. No answer of ours can reach the caller, but the log gets
/// the cause.
/// </summary>
internal sealed class UnsentRequestMiddleware : IFunctionsWorkerMiddleware
{
    // About as long as the host keeps trying. A later host may succeed.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    public async Task Invoke(FunctionContext context, FunctionExecutionDelegate next)
    {
        var invocation = next(context);
        if (HeaderBeyondAscii(context) is { } header
            && await Task.WhenAny(invocation, Task.Delay(Patience)) != invocation
            && context.GetHttpContext() is null)
        {
            throw new InputException(
                $"The Functions host did not pass the request on, because its header {UserText.Quote(header)} is not ASCII. "
                + "Such a key or id goes in the query, as idempotency-key or correlation-id.");
        }

        await invocation;
    }

    private static string? HeaderBeyondAscii(FunctionContext context)
    {
        try
        {
            return context.BindingContext.BindingData.GetValueOrDefault("Headers") is string json
                ? JsonSerializer.Deserialize<Dictionary<string, string>>(json)?.FirstOrDefault(header => !Ascii.IsValid(header.Value)).Key
                : null;
        }
        catch (JsonException)
        {
            // The members of a JSON body are binding data too, and one may have this name.
            return null;
        }
    }
}
