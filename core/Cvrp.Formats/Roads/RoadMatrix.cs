namespace Cvrp.Formats;

/// <summary>The ways between all of some stops, put together from tiles. Stops at one spot share a place, and so a row.</summary>
internal sealed class RoadMatrix
{
    private readonly Dictionary<Location, int> numbers = [];
    private readonly int[] placeOfStop;

    // By place. NaN is not known yet.
    private readonly double[] kilometres;
    private readonly double[] seconds;
    private readonly double[] snaps;

    /// <exception cref="InputException">There are too many stops.</exception>
    public RoadMatrix(Stop[] stops)
    {
        if (stops.Length > Limits.MatrixNodes)
        {
            throw new InputException($"There are {stops.Length} places; with a road server the limit is {Limits.MatrixNodes}.");
        }

        Places = [.. stops.Where(stop => numbers.TryAdd(stop.Location!.Value, numbers.Count))];
        placeOfStop = Array.ConvertAll(stops, stop => numbers[stop.Location!.Value]);
        (kilometres, seconds, snaps) = (new double[Size * Size], new double[Size * Size], new double[Size]);
        Array.Fill(kilometres, double.NaN);
    }

    /// <summary>The first stop at each place.</summary>
    public Stop[] Places { get; }

    /// <summary>Row-major between the stops, with +∞ where there is no way.</summary>
    public double[] Kilometres => field ??= ByStop(kilometres);

    /// <inheritdoc cref="Kilometres"/>
    public double[] Seconds => field ??= ByStop(seconds);

    private int Size => Places.Length;

    /// <summary>The metres from a stop to the road on which the server has put it.</summary>
    public double SnapOf(int stop) => snaps[placeOfStop[stop]];

    public Location[] LocationsOf(int[] places) => Array.ConvertAll(places, place => Places[place].Location!.Value);

    /// <summary>Takes the cells that are between this table's places.</summary>
    public void Add(RoadTile tile)
    {
        var columns = tile.Targets.Select((target, index) => (Index: index, Place: numbers.GetValueOrDefault(target, -1)))
            .Where(column => column.Place >= 0).ToArray();
        foreach (var (row, source) in tile.Sources.Index())
        {
            if (numbers.TryGetValue(source, out var from))
            {
                snaps[from] = tile.Snaps[row];
                foreach (var (column, to) in columns)
                {
                    var cell = (row * tile.Targets.Length) + column;
                    var (length, time) = (tile.Kilometres[cell], tile.Seconds[cell]);
                    (kilometres[(from * Size) + to], seconds[(from * Size) + to]) = from == to && !double.IsNaN(length) ? (0, 0)
                        : double.IsFinite(length + time) ? (length, time)
                        : (length + time, length + time);
                }
            }
        }
    }

    /// <summary>Cells that are not known stay so in a table that takes the tile.</summary>
    public RoadTile ToTile(RoadBlock block) => new(
        LocationsOf(block.Rows),
        LocationsOf(block.Columns),
        Part(kilometres, block),
        Part(seconds, block),
        [.. block.Rows.Select(row => snaps[row])]);

    /// <summary>Blocks that cover every unknown cell: the rows and columns of new places, and any gaps between the others.</summary>
    public List<RoadBlock> Missing()
    {
        int[] all = [.. Enumerable.Range(0, Size)];
        var (fresh, known) = (Array.FindAll(all, place => Lacks(place, place)), Array.FindAll(all, place => !Lacks(place, place)));
        var rows = Array.FindAll(known, from => Array.Exists(known, to => Lacks(from, to)));
        var columns = Array.FindAll(known, to => Array.Exists(rows, from => Lacks(from, to)));

        // Where places come from the plans of several days, exact blocks would be very many and very small.
        List<RoadBlock> alike = [.. rows.GroupBy(from => string.Concat(columns.Select(to => Lacks(from, to) ? '1' : '0')))
            .Select(group => new RoadBlock([.. group], Array.FindAll(columns, to => Lacks(group.First(), to))))];
        List<RoadBlock> blocks = [new(fresh, all), new(known, fresh), .. alike.Count <= 4 + (Size / 100) ? alike : [new(rows, columns)]];
        return blocks.FindAll(block => block.Cells() > 0);
    }

    private bool Lacks(int from, int to) => double.IsNaN(kilometres[(from * Size) + to]);

    private double[] ByStop(double[] cells) => placeOfStop.Length == Size ? cells : Part(cells, new(placeOfStop, placeOfStop));

    private double[] Part(double[] cells, RoadBlock block)
    {
        var (part, next) = (new double[block.Cells()], 0);
        foreach (var from in block.Rows)
        {
            foreach (var to in block.Columns)
            {
                part[next++] = cells[(from * Size) + to];
            }
        }

        return part;
    }
}
