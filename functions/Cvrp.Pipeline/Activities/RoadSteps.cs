using Cvrp.Formats;
using Cvrp.Pipeline.Jobs;

namespace Cvrp.Pipeline.Activities;

/// <summary>
/// The steps that fetch a job's roads. They come before its instance can be loaded and before its clock starts, and so do without
/// the <see cref="JobRunner"/>.
/// </summary>
internal sealed class RoadSteps(JobServices services)
{
    // A block is a few calls, unless that would make the orchestration's history too long.
    private const int SmallestSide = 200;
    private const int MostBlocksAcross = 20;
    private static readonly TimeSpan WatchPause = TimeSpan.FromSeconds(1);

    // One for the worker, so that it learns the server's limits once.
    private readonly RoadServer? server = services.Settings.RoadServer();
    private readonly WorkStore work = services.Work;

    /// <summary>The number of blocks to fetch. Zero if the job needs none, has ended, or has begun without roads.</summary>
    public async Task<int> OrderAsync(string jobId)
    {
        if (server is null || await services.Jobs.FindAsync(jobId) is not { HasEnded: false, CancelRequested: false, Started: null } job)
        {
            return 0;
        }

        try
        {
            return (await work.FindAsync(jobId, RoadOrder.Blob) ?? await NewOrderAsync(job, server))?.Blocks.Length ?? 0;
        }
        catch (InputException error)
        {
            await services.Ending.FailAsync(job, JobError.Of(error)!);
            return 0;
        }
    }

    /// <summary>False if the job has ended, by a failing server too, or if another attempt has it.</summary>
    public async Task<bool> FetchAsync(JobAttempt attempt, RoadInput input)
    {
        var order = await work.FindAsync(input.JobId, RoadOrder.Blob)
            ?? throw new FileNotFoundException("The job's road order is missing.");
        var done = Math.Round((double)input.Block / order.Blocks.Length, 3);
        using CancellationTokenSource stop = new();
        var job = await SignAsync();
        try
        {
            var fetching = GoesOn() ? KeepBlockAsync(order, input, stop.Token) : null;
            for (; fetching is not null && GoesOn(); job = await SignAsync())
            {
                if (await Task.WhenAny(fetching, Task.Delay(WatchPause)) == fetching)
                {
                    await fetching;
                    return true;
                }
            }

            return job.CancelRequested && await FailAsync(JobError.Cancelled);
        }
        catch (Exception error) when (JobError.Of(error) is { } answer)
        {
            return await FailAsync(answer);
        }
        finally
        {
            await stop.CancelAsync();
        }

        bool GoesOn() => job is { HasEnded: false, CancelRequested: false } && job.Holder == attempt;

        async Task<bool> FailAsync(JobError error)
        {
            // A late second run of this step must not end a job that has its roads.
            if (job.Holder == attempt && job.Started is null)
            {
                await services.Ending.FailAsync(job, error);
            }

            return false;
        }

        async Task<JobRecord> SignAsync()
        {
            await services.Pulse.BeatAsync();
            return await services.Jobs.UpdateAsync(input.JobId, latest => latest.OfferedTo(attempt) switch
            {
                var offered when offered.Holder != attempt => offered,
                { Started: null } held => held.Alive(services.Settings) with
                {
                    State = JobState.Running,
                    Stage = Stage.Roads,
                    Progress = Math.Max(held.Progress, done),
                },
                var held => held,
            });
        }
    }

    private async Task<RoadOrder?> NewOrderAsync(JobRecord job, RoadServer asked)
    {
        Census census = new() { IsOptional = true };
        (await work.ReadFilesAsync(job, services.Settings)).Load(job.Options, services.Settings, census);
        if (census.Table is not { } table)
        {
            return null;
        }

        var identity = JobId.Of(asked.Identity);
        var side = Math.Max(SmallestSide, 100 * (int)Math.Ceiling(table.Places.Length / 100.0 / MostBlocksAcross));
        TileSize size = new(side * side, int.MaxValue);
        var inherited = 0;
        if (job.Amends is { } earlierId && await StoredRoads.FindAsync(work, services.Settings, earlierId) is { } earlier
            && earlier.Order.Server == identity && DateTimeOffset.UtcNow - earlier.Order.Fetched < ITileCache.Life)
        {
            // The job gets copies, because the earlier job's blobs expire before its own.
            await earlier.AddToAsync(table);
            int[] all = [.. Enumerable.Range(0, table.Places.Length)];
            foreach (var block in new TileSize(RoadOrder.MostCopiedCells, int.MaxValue).Cut(new(all, all)))
            {
                await work.KeepFirstAsync(job.Id, RoadOrder.Copy(inherited++), table.ToTile(block).ToBytes());
            }

            return await KeepAsync(earlier.Order.Fetched);
        }

        return await KeepAsync(DateTimeOffset.UtcNow);

        Task<RoadOrder> KeepAsync(DateTimeOffset fetched) => work.KeepFirstAsync(job.Id, RoadOrder.Blob, new RoadOrder(
            identity,
            fetched,
            [.. table.Places.Select(stop => new RoadPlace(stop.Id, stop.Location!.Value.Y, stop.Location.Value.X))],
            [.. table.Missing().SelectMany(size.Cut)],
            inherited));
    }

    private async Task KeepBlockAsync(RoadOrder order, RoadInput input, CancellationToken cancellation)
    {
        if (await work.FindAsync(input.JobId, RoadOrder.Tile(input.Block)) is not null)
        {
            return;
        }

        if (server is null || JobId.Of(server.Identity) != order.Server)
        {
            throw new RoadServerException("The service's road server was changed while the job's roads were being fetched.");
        }

        var (rows, columns) = order.Blocks[input.Block];
        int[] places = [.. rows.Union(columns)];
        RoadMatrix table = new(order.StopsAt(places));
        RoadBlock block = new([.. Enumerable.Range(0, rows.Length)], Array.ConvertAll(columns, place => Array.IndexOf(places, place)));
        await new RoadFetcher(server, null).FillAsync(table, [block], cancellation);
        await work.KeepFirstAsync(input.JobId, RoadOrder.Tile(input.Block), table.ToTile(block).ToBytes());
    }

    /// <summary>Notes the places that a reader asks for.</summary>
    private sealed class Census() : RoadSource(null)
    {
        public RoadMatrix? Table { get; private set; }

        public override RoadMatrix? TableOf(Stop[] stops)
        {
            Table = new(stops);
            return null;
        }
    }
}
