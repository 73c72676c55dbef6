using Cvrp.Pipeline.Jobs;
using Cvrp.Testing;

namespace Cvrp.Benchmarks;

/// <summary>What storage holds after a soak, held against what was asked for.</summary>
/// <param name="Lost">Requests without a job, or whose job ended without the right answer.</param>
/// <param name="Doubled">Requests with more than one job or result.</param>
/// <param name="Stuck">Jobs that have not ended, or have sent no event.</param>
/// <param name="LongestSeconds">From a job's claim to its end.</param>
internal sealed record SoakVerdict(int Lost, int Doubled, int Stuck, double LongestSeconds)
{
    public bool IsClean => Lost + Doubled + Stuck == 0;

    public static async Task<SoakVerdict> OfAsync(IReadOnlyList<SoakJob> requests, SoakSender sender, TestAccount account)
    {
        var store = new JobStore(account.Blobs);
        List<JobRecord> records = [];
        foreach (var blob in (await account.ListAsync(Containers.Jobs)).Where(blob => Path.GetFileName(blob.Name) == "job.json"))
        {
            records.Add(JobStore.Parse(await account.ReadAsync($"{Containers.Jobs}/{blob.Name}")));
        }

        var (byKey, lost, doubled, stuck) = (records.ToLookup(job => job.CorrelationId), 0, 0, 0);
        foreach (var request in requests)
        {
            var jobs = byKey[request.Key].ToList();
            var before = lost + doubled + stuck;
            doubled += jobs.Count > 1 || sender.HasDifferentEvents(request) ? 1 : 0;
            stuck += jobs.Any(job => !job.HasEnded || !sender.HasEvent(request)) ? 1 : 0;
            lost += jobs is not [var job, ..] || (job.HasEnded && !await request.IsAnsweredByAsync(job, store)) ? 1 : 0;
            if (lost + doubled + stuck > before)
            {
                var states = jobs.Select(found => $"{found.Id} {found.State} at {found.Stage} {found.Error?.Message}");
                Console.Error.WriteLine($"{request.Key}: {string.Join("; ", states)}");
            }
        }

        return new(lost, doubled, stuck, records.Max(job => (job.Ended - job.Submitted)?.TotalSeconds) ?? 0);
    }
}
