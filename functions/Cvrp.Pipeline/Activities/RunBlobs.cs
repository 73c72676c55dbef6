using System.Collections.Concurrent;
using Cvrp.Pipeline.Jobs;

namespace Cvrp.Pipeline.Activities;

/// <summary>A job's work blobs, as one of its attempts sees them.</summary>
/// <param name="attempt">The job, and the attempt.</param>
/// <param name="origin">The attempt whose blobs it goes on from.</param>
/// <param name="recent">The blob of each type that this worker last saw. No blob changes, so none is read twice.</param>
/// <param name="work">The store.</param>
internal sealed class RunBlobs(
    JobAttempt attempt, int origin, ConcurrentDictionary<Type, (string Name, object Value)> recent, WorkStore work)
{
    public async Task<T> ReadAsync<T>(WorkBlob<T> blob)
        where T : class => await FindAsync(blob)
            ?? throw new FileNotFoundException($"The work blob {attempt.JobId}/{Placed(blob).Name} is missing.");

    public async Task<T?> FindAsync<T>(WorkBlob<T> blob)
        where T : class => recent.TryGetValue(typeof(T), out var known) && known.Name == Placed(blob).Name
            ? (T)known.Value
            : Noted(blob, await work.FindAsync(attempt.JobId, Placed(blob)));

    /// <summary>Stores the value unless another run was first, and returns the one that counts.</summary>
    public async Task<T> KeepFirstAsync<T>(WorkBlob<T> blob, T value)
        where T : class => Noted(blob, await work.KeepFirstAsync(attempt.JobId, Placed(blob), value))!;

    /// <summary>Stores a plan for users to fetch, and returns its place as <c>container/blob</c>.</summary>
    public Task<string> KeepPlanAsync(int rounds, BinaryData json) => work.KeepPlanAsync(attempt.JobId, Of(origin, $"plan-{rounds}"), json);

    /// <summary>
    /// Hands in one lane's part. Whichever lane is last gets all parts in order, and joins them; the others get null. That
    /// spares each fan-out a further trip through the queues.
    /// </summary>
    public async Task<T[]?> GatherAsync<T>(string folder, Lane lane, T part)
        where T : class
    {
        if (lane.Count == 1)
        {
            return [part];
        }

        var kept = await work.KeepFirstAsync(attempt.JobId, PartOf(lane.Index), part);

        // With one other lane, asking for its part costs no more than counting.
        if (lane.Count > 2 && await work.CountAsync(attempt.JobId, Of(attempt.Number, folder)) < lane.Count)
        {
            return null;
        }

        var parts = await Task.WhenAll(Enumerable.Range(0, lane.Count)
            .Select(async at => at == lane.Index ? kept : await work.FindAsync(attempt.JobId, PartOf(at))));
        return parts.Contains(null) ? null : [.. parts.OfType<T>()];

        WorkBlob<T> PartOf(int index) => new(Of(attempt.Number, $"{folder}/{index}"));
    }

    private static string Of(int number, string name) => number == 0 ? name : $"attempt-{number}/{name}";

    private WorkBlob<T> Placed<T>(WorkBlob<T> blob) => new(Of(blob.IsPerAttempt ? attempt.Number : origin, blob.Name));

    private T? Noted<T>(WorkBlob<T> blob, T? value)
        where T : class
    {
        if (value is not null)
        {
            recent[typeof(T)] = (Placed(blob).Name, value);
        }

        return value;
    }
}
