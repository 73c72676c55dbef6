using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using DurableTask.Core;

namespace Cvrp.Cli;

/// <summary>
/// Helps the framework's Azure Storage provider, which is sealed, through an outage. If it can neither complete nor abandon
/// an activity's message, it goes on believing that it holds the message, and skips it at every later delivery. Only a new
/// connection mends that. It also pauses 10 seconds before each of the five work items that follow a fault.
/// </summary>
[SuppressMessage("Performance", "CA1852", Justification = "DispatchProxy derives from this class.")]
internal class WatchedConnection : DispatchProxy
{
    private const int SecondsAfterFault = 1;

    private IOrchestrationService connection = null!;
    private CancellationTokenSource spoilt = null!;

    /// <summary>Cancels <paramref name="spoilt"/> when the connection must be replaced.</summary>
    public static IOrchestrationService Of(IOrchestrationService connection, CancellationTokenSource spoilt)
    {
        var proxy = Create<IOrchestrationService, WatchedConnection>();
        var watch = (WatchedConnection)proxy;
        (watch.connection, watch.spoilt) = (connection, spoilt);
        return proxy;
    }

    protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) => targetMethod!.Name switch
    {
        nameof(connection.GetDelayInSecondsAfterOnFetchException) or nameof(connection.GetDelayInSecondsAfterOnProcessException) =>
            SecondsAfterFault,
        nameof(connection.AbandonTaskActivityWorkItemAsync) => AbandonAsync((TaskActivityWorkItem)args![0]!),
        _ => targetMethod.Invoke(connection, BindingFlags.DoNotWrapExceptions, null, args, null),
    };

    private async Task AbandonAsync(TaskActivityWorkItem item)
    {
        try
        {
            await connection.AbandonTaskActivityWorkItemAsync(item);
        }
        catch when (!spoilt.IsCancellationRequested)
        {
            await spoilt.CancelAsync();
            throw;
        }
    }
}
