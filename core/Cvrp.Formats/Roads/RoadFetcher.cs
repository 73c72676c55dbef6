namespace Cvrp.Formats;

/// <summary>Fills a table from the cache, and asks the server for the rest, one tile at a time.</summary>
internal sealed class RoadFetcher(RoadServer server, ITileCache? cache)
{
    /// <summary>Hears the cells that have been fetched, and all that are to be.</summary>
    public Action<long, long>? Progress { get; init; }

    /// <param name="stops">Each has a latitude and a longitude.</param>
    /// <param name="cancellation">The tiles so far stay in the cache.</param>
    /// <exception cref="RoadServerException">The server has failed.</exception>
    /// <exception cref="InputException">It refuses a stop, which <see cref="InputException.About"/> names.</exception>
    public async Task<RoadMatrix> TableAsync(Stop[] stops, CancellationToken cancellation)
    {
        RoadMatrix table = new(stops);
        foreach (var tile in cache?.Tiles() ?? [])
        {
            table.Add(tile);
        }

        await FillAsync(table, table.Missing(), cancellation).ConfigureAwait(false);
        return table;
    }

    /// <inheritdoc cref="TableAsync" path="/exception"/>
    public async Task FillAsync(RoadMatrix table, List<RoadBlock> blocks, CancellationToken cancellation)
    {
        var (done, all) = (0L, blocks.Sum(block => block.Cells()));
        Stack<RoadBlock> waiting = new(Enumerable.Reverse(blocks));
        while (waiting.TryPop(out var block))
        {
            if (!server.Tiles.Holds(block))
            {
                server.Tiles.Cut(block).Reverse().ToList().ForEach(waiting.Push);
                continue;
            }

            Progress?.Invoke(done, all);
            try
            {
                var tile = await AskAsync(table, block, cancellation).ConfigureAwait(false);
                table.Add(tile);
                cache?.Keep(tile);
                done += block.Cells();
            }
            catch (RoadServerException error) when (error.Fault == RoadFault.TooBig && block.Cells() > 1)
            {
                server.Tiles = TileSize.Below(block);
                waiting.Push(block);
            }
            catch (RoadServerException error) when (error.Fault == RoadFault.NoWay)
            {
                throw await BlameAsync(table, block, error, cancellation).ConfigureAwait(false);
            }
        }
    }

    private Task<RoadTile> AskAsync(RoadMatrix table, RoadBlock block, CancellationToken cancellation) =>
        server.TileAsync(table.LocationsOf(block.Rows), table.LocationsOf(block.Columns), cancellation);

    // The server refuses a whole tile for one point, and need not say which. Halving the tile finds a pair that it refuses.
    private async Task<Exception> BlameAsync(RoadMatrix table, RoadBlock block, RoadServerException error, CancellationToken cancellation)
    {
        while (block.Cells() > 1)
        {
            var (rows, columns) = block;
            RoadBlock[] halves = rows.Length > columns.Length
                ? [new(rows[..(rows.Length / 2)], columns), new(rows[(rows.Length / 2)..], columns)]
                : [new(rows, columns[..(columns.Length / 2)]), new(rows, columns[(columns.Length / 2)..])];
            block = halves[await IsRefusedAsync(halves[0]).ConfigureAwait(false) ? 0 : 1];
        }

        if (!await IsRefusedAsync(block).ConfigureAwait(false))
        {
            return error;
        }

        var (from, to) = (table.Places[block.Rows[0]], table.Places[block.Columns[0]]);
        var lone = await IsRefusedAsync(new(block.Rows, block.Rows)).ConfigureAwait(false) ? from
            : await IsRefusedAsync(new(block.Columns, block.Columns)).ConfigureAwait(false) ? to
            : null;
        var cause = lone is null
            ? $"There is no way from {UserText.Quote(from.Id)} to {UserText.Quote(to.Id)}; check their coordinates."
            : $"There is no road near {UserText.Quote(lone.Id)}; check its coordinates, and that the server's map reaches there.";
        return new InputException($"{cause} {error.Message}", error) { About = lone ?? to };

        async Task<bool> IsRefusedAsync(RoadBlock part)
        {
            try
            {
                await AskAsync(table, part, cancellation).ConfigureAwait(false);
                return false;
            }
            catch (RoadServerException refusal) when (refusal.Fault == RoadFault.NoWay)
            {
                error = refusal;
                return true;
            }
        }
    }
}
