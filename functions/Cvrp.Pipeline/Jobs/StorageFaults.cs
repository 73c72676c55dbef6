using Azure;

namespace Cvrp.Pipeline.Jobs;

internal static class StorageFaults
{
    // Within the five minutes for which a Service Bus message stays locked.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    /// <summary>Whether storage was out of reach, overloaded or not yet open to our role, so that the same call may work later.</summary>
    public static bool IsPassing(Exception error) => error switch
    {
        RequestFailedException { Status: 0 or 401 or 403 or 408 or 429 or >= 500 } => true,
        RequestFailedException or FileNotFoundException => false,
        IOException or HttpRequestException or OperationCanceledException => true,
        _ => error.InnerException is { } cause && IsPassing(cause),
    };

    /// <summary>For a trigger, whose deliveries follow each other without a pause and so are soon used up.</summary>
    public static async Task<T> OutlastAsync<T>(Func<Task<T>> action, CancellationToken cancellation)
    {
        var end = DateTime.UtcNow + Patience;
        for (var seconds = 1; ; seconds = Math.Min(2 * seconds, 15))
        {
            try
            {
                return await action();
            }
            catch (Exception error) when (IsPassing(error) && DateTime.UtcNow < end && !cancellation.IsCancellationRequested)
            {
                await Task.Delay(TimeSpan.FromSeconds(seconds), cancellation);
            }
        }
    }
}
