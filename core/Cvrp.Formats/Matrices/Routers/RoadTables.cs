namespace Cvrp.Formats;

/// <summary>A square table as a file has it, before its rows are tied to the nodes.</summary>
internal sealed record Square(double[] Cells, int Size)
{
    /// <summary>The cells of these rows and columns, one of each for each node.</summary>
    public double[] Pick(int[] rows, int[] columns)
    {
        if (rows.Length == Size && rows.AsSpan().SequenceEqual(columns) && rows.Index().All(row => row.Index == row.Item))
        {
            return Cells;
        }

        var picked = new double[rows.Length * rows.Length];
        for (var cell = 0; cell < picked.Length; cell++)
        {
            picked[cell] = Cells[(rows[cell / rows.Length] * Size) + columns[cell % rows.Length]];
        }

        return picked;
    }
}

/// <summary>One table of a response. It is read only if it is needed.</summary>
/// <param name="Name">What it holds, with its unit where that is known.</param>
/// <param name="Read">Reads it.</param>
internal sealed record RoadTable(string Name, Func<Square> Read);

/// <summary>What a router has answered, whichever it was. The rows follow the order of the stops' file unless there are ids.</summary>
internal sealed record RoadTables(RoadTable? Distances, RoadTable? Durations)
{
    public Waypoint[] Sources { get; init; } = [];

    public Waypoint[] Destinations { get; init; } = [];

    /// <summary>The ids of the rows and columns, if the file has any.</summary>
    public string[]? Labels { get; init; }

    /// <summary>Whether having both tables took asking for both, so that it is worth saying which is the cost.</summary>
    public bool AreBothAskedFor { get; init; }

    public Costs CostsFor(InputFile file, MatrixIds ids, ReadOptions options, List<string> warnings)
    {
        var table = (options.UseDurations is not { } wanted ? Distances ?? Durations : wanted ? Durations : Distances)
            ?? (options.IsForTimes && Distances?.Name == OsrmTable.Unnamed ? Distances : null)
            ?? throw file.Fault($"there is no \"{(options.UseDurations == true ? "durations" : "distances")}\" table");
        if (options is { UseDurations: null, WantsBoth: false } && AreBothAskedFor && Distances is not null && Durations is not null)
        {
            warnings.Add($"{file.Name} has distances and durations; the costs are the {table.Name}. --osrm durations takes the seconds.");
        }

        var square = table.Read();
        var hasIds = Labels?.Length == square.Size && ids.AreAllIn(Labels);
        var rows = hasIds ? ids.Match(Labels!, "row")
            : ids.Fits(square.Size) ? ids.InOrder(square.Size)
            : throw file.Fault($"the matrix has {square.Size} rows, but the depot and the stops need {ids.Draft.Nodes.Length}");
        if (Sources.Length == square.Size)
        {
            WaypointChecks.OfRows(Array.ConvertAll(rows, row => Sources[row]), ids.Draft.Nodes, file, warnings);
        }

        var columnOf = Sources.Length == square.Size && Destinations.Length == square.Size
            ? WaypointChecks.ColumnOfRows(Sources, Destinations, file)
            : null;
        return new(
            square.Pick(rows, columnOf is null ? rows : Array.ConvertAll(rows, row => columnOf[row])),
            $"{table.Name}, {(hasIds ? "by id" : "in the stops' order")}{(columnOf is null ? "" : ", columns matched by place")}")
        {
            Unit = LegUnit.Named(table.Name),
            HasOther = Distances is not null && Durations is not null,
        };
    }
}
