using Cvrp.Formats;
using Cvrp.Pipeline;
using Cvrp.Pipeline.Jobs;

namespace Cvrp.Http;

/// <summary>How a job would read its files. A file that is wrong still has its columns, so that the user can correct them.</summary>
internal sealed record FileReading(string Name, IReadOnlyList<string> Sheets, string? Sheet, IReadOnlyList<ColumnPreview> Columns)
{
    // A planner looks at the stops before entering these, so the files are read with any value in their place.
    private static readonly (string Option, string Value)[] StandIns = [("capacity", "1000000000000"), ("speed", "50")];

    public IReadOnlyList<string> Roles { get; } = TablePreview.Roles;

    public IReadOnlyList<PlaceRead> Depots { get; init; } = [];

    public IReadOnlyList<PlaceRead> Stops { get; init; } = [];

    public IReadOnlyList<VehiclesRead> Vehicles { get; init; } = [];

    public bool UsesClock { get; init; }

    /// <summary>The options that a job would still need.</summary>
    public IReadOnlyList<string> Needs { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public ReadingError? Error { get; init; }

    public static FileReading Of(JobFiles files, IReadOnlyDictionary<string, string> options, PipelineSettings settings)
    {
        var (values, needs) = (options.ToDictionary(), new List<string>());
        while (true)
        {
            try
            {
                return Of(files, options, files.AsGiven(values, settings), needs);
            }
            catch (InputException error)
            {
                var (option, value) = Array.Find(StandIns, other => !values.ContainsKey(other.Option) && AsksFor(error, other.Option));
                if (option is null)
                {
                    return Of(files, options, []) with { Needs = needs, Error = new(error.Message, FileFault.Of(error)) };
                }

                // Columns that could each be the demand are as many loads, each with a capacity.
                var count = option == "capacity" && FileFault.Of(error) is [{ Columns.Count: > 1 and var loads }] ? loads : 1;
                values[option] = string.Join('/', Enumerable.Repeat(value, count));
                needs.Add(option);
            }
        }

        static bool AsksFor(InputException error, string option) => error.Message.Contains($"--{option}", StringComparison.Ordinal);
    }

    private static FileReading Of(JobFiles files, IReadOnlyDictionary<string, string> options, Instance instance, List<string> needs) =>
        Of(files, options, instance.ReadAs) with
        {
            Depots = [.. instance.Depots.Select(PlaceRead.Of)],
            Stops = [.. instance.Stops.Select(PlaceRead.Of)],
            Vehicles = needs.Contains("capacity") ? [] : [.. instance.Kinds.Select(kind => VehiclesRead.Of(kind, instance))],
            UsesClock = instance.UsesClock,
            Needs = needs,
            Warnings = instance.Warnings,
        };

    private static FileReading Of(JobFiles files, IReadOnlyDictionary<string, string> options, IReadOnlyList<Reading> readAs)
    {
        var read = RunOptions.Parse(options).Read with { Matrix = files.Sides.GetValueOrDefault(JobFiles.Matrix) };
        var table = TablePreview.Of(files.Instance, read, readAs);
        return new(files.Instance.Name, table.Sheets, table.Sheet, table.Columns);
    }
}

internal sealed record ReadingError(string Message, IReadOnlyList<FileFault> Faults);

internal sealed record PlaceRead(string Id, double? X, double? Y, double? Lat, double? Lon, decimal Demand)
{
    public static PlaceRead Of(Stop stop) => stop.Location is { IsGeographic: true } place
        ? new(stop.Id, null, null, place.Y, place.X, stop.Demand)
        : new(stop.Id, stop.Location?.X, stop.Location?.Y, null, null, stop.Demand);
}

internal sealed record VehiclesRead(
    string Id, int? Count, decimal[] Capacities, double FixedCost, string? Start, string? End, double?[]? Shift, string[] Skills)
{
    public static VehiclesRead Of(VehicleKind kind, Instance instance)
    {
        return new(
            kind.Id,
            kind.Count ?? instance.Fleet.Vehicles,
            [kind.Capacity, .. kind.MoreCapacities],
            kind.FixedCost + instance.Fleet.VehicleCost,
            IdOf(instance.StartOf(kind)),
            IdOf(instance.EndOf(kind)),
            kind.Shift is { } shift ? [shift.Opens, double.IsFinite(shift.Closes) ? shift.Closes : null] : null,
            [.. kind.Skills]);

        string? IdOf(int node) => node == Instance.Nowhere ? null : instance[node].Id;
    }
}
