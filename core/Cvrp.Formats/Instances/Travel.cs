namespace Cvrp.Formats;

/// <summary>Gives a draft its road costs and travel times.</summary>
internal static class Travel
{
    private const int SampledLegs = 200;
    private const double FastestKmh = 250;

    /// <summary>Marks an instance whose travel times are yet to be fetched, for a later reading.</summary>
    public static Reading OfServer { get; } = new("travel times", "road server");

    /// <summary>Reads the files that the options name. A response with both tables gives both, if time matters.</summary>
    public static Draft WithRoads(Draft draft, ReadOptions options, List<string> warnings)
    {
        if (options is { Speed: not null, Durations: not null })
        {
            throw new InputException("The options speed and durations both give the travel times; keep one.");
        }

        draft = draft with { UsesClock = draft.UsesClock || (options.Speed ?? options.TimeUnit) is not null };
        if (options.Matrix is { } matrix)
        {
            var wantsTimes = WantsTimes(draft, options);
            var costs = MatrixFile.Read(matrix, draft, options with { WantsBoth = wantsTimes || options.Durations is not null }, warnings);
            draft = WithCosts(draft, matrix, costs);
            draft = wantsTimes && costs.HasOther ? WithTimes(draft, matrix, Other(matrix, true), options, warnings) : draft;
        }

        if (options.Durations is { } durations)
        {
            var times = MatrixFile.Read(durations, draft, options with { UseDurations = true, IsForTimes = true }, warnings);
            if (draft.Matrix is null && options.UseDurations != true && times.HasOther)
            {
                draft = WithCosts(draft, durations, Other(durations, false));
            }
            else if (draft.Matrix is null && (options.UseDurations == true || draft.Nodes[draft.Depot].Location is null))
            {
                draft = WithCosts(draft, durations, times with { Cells = [.. times.Cells] });
            }

            draft = WithTimes(draft, durations, times, options, warnings);
        }

        return draft;

        // Its warnings are those of the first table.
        Costs Other(InputFile file, bool isTime) => MatrixFile.Read(file, draft, options with { UseDurations = isTime }, []);
    }

    /// <summary>A road server gives what a response with both tables does.</summary>
    public static Draft WithServer(Draft draft, ReadOptions options, List<string> warnings)
    {
        if (options.RoadSource is not { } source)
        {
            return draft;
        }

        var hasOwn = (draft.Matrix ?? draft.Durations) is not null;
        var wantsTimes = WantsTimes(draft, options) && (!draft.IsVerbatim || draft.NeedsRoadTimes || !draft.HasTimes);
        if (RoadCosts.Fetch(source, draft, hasOwn, warnings) is not { } roads)
        {
            var isForLater = wantsTimes && !hasOwn && Array.TrueForAll(draft.Nodes, stop => stop.Location is { IsGeographic: true });
            return isForLater ? draft with { UsesClock = true, ReadAs = [.. draft.ReadAs, OfServer] } : draft;
        }

        return draft with
        {
            Matrix = options.UseDurations == true ? roads.Seconds : roads.Kilometres,
            Unit = options.UseDurations == true ? new(null, 1, IsTime: true) : new(1),
            Durations = wantsTimes ? roads.Seconds : null,
            UsesClock = draft.HasTimes || options.WantsTimes,
            ReadAs = [.. draft.ReadAs.Where(entry => entry.Role != "costs"),
                roads.Reading with { Remark = options.UseDurations == true ? "seconds" : null }],
        };
    }

    /// <summary>Whether travel times beside latitudes will be seconds: they are unless a table without a unit gives them.</summary>
    public static bool AreInSeconds(ReadOptions options) => (options.Durations ?? options.Matrix) is not { Content: var file }
        || file.Span.IndexOf("\"duration"u8) >= 0 || file.Span.IndexOf("\"time"u8) >= 0;

    /// <summary>The kilometres in a unit of cost. Where nothing says, the coordinates may show metres, or the vehicles miles.</summary>
    public static double KilometresIn(Draft draft) => draft.Unit.Kilometres ?? draft switch
    {
        { Matrix: { } cells } when KilometresPerUnit(draft, cells) < 0.01 => 0.001,
        { Matrix: null } when draft.Nodes[draft.Depot].Location is { IsGeographic: true } => 1,
        _ => draft.Vehicles?.Kilometres ?? 1,
    };

    /// <summary>Travel times, which become seconds if their unit is known.</summary>
    public static Draft WithTimes(Draft draft, InputFile file, Costs times, ReadOptions options, List<string> warnings)
    {
        var (cells, unit) = (times.Cells, times.Unit.Seconds ?? options.TimeUnit ?? draft.TimeUnit);
        if (!draft.IsVerbatim)
        {
            new MatrixChecks(cells, draft, file, warnings).Judge();
        }

        var isScaled = unit is not (null or 1) && draft.UsesClock;
        for (var cell = 0; isScaled && cell < cells.Length; cell++)
        {
            cells[cell] *= unit!.Value;
        }

        if (unit is null && draft.UsesClock && KilometresPerUnit(draft, cells) * TimeSpelling.Hour is > FastestKmh and var speed)
        {
            throw file.Fault(
                $"as seconds, the travel times would mean {Math.Round(speed)} km/h; say what they are with --time-unit, such as minutes");
        }

        var others = draft.ReadAs.Where(entry => entry.Role != "travel times");
        return draft with
        {
            Durations = cells,
            UsesClock = draft.UsesClock || (unit == 1 && draft.Nodes[draft.Depot].Location is { IsGeographic: true }),
            ReadAs = [.. others, new("travel times", file.Name, times.Remark)],
        };
    }

    /// <summary>Times that nobody asks for are left out, so that a plain file stays plain.</summary>
    private static bool WantsTimes(Draft draft, ReadOptions options) =>
        (draft.HasTimes || options.WantsTimes) && options is { Durations: null, Speed: null, UseDurations: not true };

    private static Draft WithCosts(Draft draft, InputFile file, Costs costs) => draft with
    {
        Matrix = costs.Cells,
        MatrixSource = file,
        Unit = costs.Unit,
        ReadAs = [.. draft.ReadAs.Where(entry => entry.Role != "costs"), new("costs", file.Name, costs.Remark)],
    };

    /// <summary>As the crow flies, on a typical leg from the depot. Null unless the stops are on the globe.</summary>
    private static double? KilometresPerUnit(Draft draft, double[] cells)
    {
        List<double> ratios = [];
        for (var node = 0; node < draft.Nodes.Length && ratios.Count < SampledLegs; node++)
        {
            if (draft.Nodes[draft.Depot].Location is { IsGeographic: true } depot && draft.Nodes[node].Location is { } stop
                && node != draft.Depot && cells[(draft.Depot * draft.Nodes.Length) + node] is > 0 and < double.PositiveInfinity and var leg
                && new Distances([depot, stop], Metric.GreatCircle, Rounding.None)[0, 1] is > 0 and var straight)
            {
                ratios.Add(straight / leg);
            }
        }

        return ratios.Count == 0 ? null : ratios.Order().ElementAt(ratios.Count / 2);
    }
}
