namespace Cvrp.Formats;

/// <summary>Gives a draft its road costs and travel times, and its vehicles their speed.</summary>
internal static class Travel
{
    private const int SampledLegs = 200;
    private const double FastestKmh = 250;
    private const string Remedy = "add --speed KMH, --durations FILE or a road server";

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
        if (options.RoadSource is not { } source
            || RoadCosts.Fetch(source, draft, hasOwnCosts: (draft.Matrix ?? draft.Durations) is not null, warnings) is not { } roads)
        {
            return draft;
        }

        return draft with
        {
            Matrix = options.UseDurations == true ? roads.Seconds : roads.Kilometres,
            Unit = options.UseDurations == true ? new(null, 1, IsTime: true) : new(1),
            Durations = WantsTimes(draft, options) ? roads.Seconds : null,
            UsesClock = draft.HasTimes || options.WantsTimes,
            ReadAs = [.. draft.ReadAs.Where(entry => entry.Role != "costs"), roads.Reading],
        };
    }

    /// <summary>The kilometres in a unit of cost. Where nothing says, it is one, unless the coordinates show metres.</summary>
    public static double KilometresIn(Draft draft) =>
        draft.Unit.Kilometres ?? (draft.Matrix is { } cells && KilometresPerUnit(draft, cells) < 0.01 ? 0.001 : 1);

    /// <summary>Turns the speeds into what divides the travel times, and refuses clock times that nothing gives a pace.</summary>
    /// <param name="draft">With its roads.</param>
    /// <param name="kinds">Their <see cref="VehicleKind.Speed"/> is so far a factor.</param>
    /// <param name="options">The speed for the kinds that state none, or for all if each does.</param>
    /// <param name="warnings">Where to say that a speed has no effect, or that a pace was assumed.</param>
    public static VehicleKind[] Paced(Draft draft, VehicleKind[] kinds, ReadOptions options, List<string> warnings)
    {
        var kilometres = KilometresIn(draft);
        var isReplaced = options.Speed is not null && Array.TrueForAll(kinds, kind => draft.Speeds.ContainsKey(kind.Id));
        HashSet<string> said = [];
        return Array.ConvertAll(kinds, kind => PaceOf(kind) is not 1 and var pace ? kind with { Speed = kind.Speed * pace } : kind);

        double PaceOf(VehicleKind kind)
        {
            var speed = !isReplaced && draft.Speeds.TryGetValue(kind.Id, out var own) ? own : options.Speed;
            if (draft.Durations is not null || kind.Roads?.Times is not null || draft.Unit.IsTime)
            {
                if (speed is not null)
                {
                    Warn("the travel times are given, so a speed has no effect. A speed factor makes a vehicle slower or faster");
                }

                var isCost = draft.Durations is null && kind.Roads?.Times is null;
                return isCost && draft.UsesClock ? 1 / (draft.Unit.Seconds ?? options.TimeUnit ?? draft.TimeUnit ?? 1) : 1;
            }

            return speed is { } stated ? (draft.UsesClock ? stated / TimeSpelling.Hour / kilometres : stated)
                : draft.IsVerbatim ? 1
                : Assumed(kind);
        }

        double Assumed(VehicleKind kind)
        {
            var isOnGlobe = draft.Matrix is null && kind.Roads is null && draft.Nodes[draft.Depot].Location is { IsGeographic: true };
            if (isOnGlobe && options.RoadSource is not null)
            {
                // The roads will be fetched for a later reading.
                return draft.UsesClock ? FastestKmh / TimeSpelling.Hour : 1;
            }

            if (draft.UsesClock && (isOnGlobe || draft.Unit.Kilometres is not null))
            {
                var subject = draft.Speeds.Count > 0 ? $"the vehicle {UserText.Quote(kind.Id)} has no speed" : "there are no travel times";
                throw draft.File.Fault($"{subject}, and clock times need them; {Remedy}");
            }

            if (isOnGlobe && Array.Exists(draft.Nodes, stop => stop.Windows.Count > 0))
            {
                Warn($"a kilometre was taken to last one unit of time. For real times, {Remedy}");
            }
            else if (draft.UsesClock && options.TimeUnit is null && draft.TimeUnit is null)
            {
                Warn($"a unit of cost was taken to last one second. If it does not, add --time-unit, or {Remedy[4..]}");
            }

            return draft.UsesClock ? 1 / (options.TimeUnit ?? draft.TimeUnit ?? 1) : 1;
        }

        void Warn(string cause)
        {
            if (said.Add(cause))
            {
                warnings.Add($"{draft.File.Name}: {cause}.");
            }
        }
    }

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
