namespace Cvrp.Formats;

/// <summary>The options of a run, from flags, blob metadata, a message or a query string.</summary>
internal sealed record RunOptions
{
    public ReadOptions Read { get; init; } = new();

    public SolveOptions Solve { get; init; } = new();

    /// <summary>The name of the matrix: a file to the command line, a blob to the service.</summary>
    public string? Matrix { get; init; }

    /// <summary>The name of the travel times, likewise.</summary>
    public string? Durations { get; init; }

    /// <summary>The name of the table of vehicles, likewise.</summary>
    public string? Fleet { get; init; }

    /// <summary>The name of the earlier plan, likewise.</summary>
    public string? StartFrom { get; init; }

    /// <summary>Whether <see cref="SolveOptions.Now"/> was written as a clock time.</summary>
    public bool IsNowOnClock { get; init; }

    /// <exception cref="InputException">A name is unknown or repeated, or a value is wrong.</exception>
    public static RunOptions Parse(IEnumerable<KeyValuePair<string, string>> values)
    {
        RunOptions options = new();
        foreach (var (name, text) in OptionTable.Canonical(values))
        {
            options = OptionTable.Find(name)!.Apply(options, new($"The option {name}", text.Trim()));
        }

        options.Solve.Validate();
        return options;
    }

    /// <summary>Reads the instance and the further inputs that the options name.</summary>
    /// <param name="file">The instance.</param>
    /// <param name="open">Gives the content of <see cref="Matrix"/> or another of the files by its name.</param>
    public (Instance Instance, SolveOptions Options) Load(InputFile file, Func<string, InputFile> open)
    {
        var instance = InstanceReader.Read(file, WithFleet(file, open) with
        {
            Matrix = Matrix is null ? Read.Matrix : open(Matrix),
            Durations = Durations is null ? Read.Durations : open(Durations),
            WantsTimes = Solve.Now is not null || Solve.Balance > 0,
        });
        if (Solve.Now is not null && instance is { UsesClock: false, HasTimes: false }
            && (IsNowOnClock || instance.Distances.Metric == Metric.GreatCircle))
        {
            throw file.Fault($"--now needs travel times, and there are none; add {Pace.Sources}");
        }

        var earlier = StartFrom is null ? null : PlanReader.ReadStated(open(StartFrom), instance, Read.Encoding).Routes;
        var now = Solve.Now is { } time && instance.UsesClock ? OnClock(time, instance) : Solve.Now;
        return (instance, Solve with { StartFrom = earlier, Now = now });
    }

    /// <summary>A name that is no file's may be a sheet's.</summary>
    private ReadOptions WithFleet(InputFile file, Func<string, InputFile> open)
    {
        try
        {
            return Fleet is null ? Read : Read with { Fleet = open(Fleet) };
        }
        catch (InputException) when (Workbook.HasSheet(file, Fleet!))
        {
            return Read with { FleetSheet = Fleet };
        }
    }

    /// <summary>On a night shift, 01:00 is the next day's.</summary>
    private static double OnClock(double now, Instance instance)
    {
        var isDaytime = instance.Stops.SelectMany(stop => stop.Windows)
            .Concat(instance.Kinds.Select(kind => kind.Shift).OfType<TimeWindow>())
            .Any(window => window.Opens >= TimeSpelling.Hour);
        return now is >= 1 and <= 24 && isDaytime
            ? throw new InputException($"The option now is {now}, which beside clock times is seconds after midnight; write it like 10:30.")
            : WorkingHours.Of(instance.Kinds, instance.Depots, isDaily: true).Fit(now);
    }
}
