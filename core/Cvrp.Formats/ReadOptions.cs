namespace Cvrp.Formats;

/// <summary>Completes or overrides what a file says, and settles what it leaves ambiguous. Null leaves it to the file.</summary>
public sealed record ReadOptions
{
    /// <summary>What one vehicle carries.</summary>
    public decimal? Capacity { get; init; }

    /// <summary>What it carries of the further columns of loads, in their order.</summary>
    public IReadOnlyList<decimal>? MoreCapacities { get; init; }

    /// <summary>The capacity as the user spelt it, where that may be a list.</summary>
    internal string? CapacityText { get; init; }

    /// <summary>The id of the depot.</summary>
    public string? Depot { get; init; }

    /// <summary>Road costs: a table with or without ids, a list of legs, or a router's response.</summary>
    public InputFile? Matrix { get; init; }

    /// <summary>Travel times, in the same forms. A response with distances too gives the costs, unless <see cref="Matrix"/> does.</summary>
    public InputFile? Durations { get; init; }

    /// <summary>Kilometres an hour, from which the travel times follow. Times are then seconds.</summary>
    public double? Speed { get; init; }

    /// <summary>The seconds in the unit of those times that are bare numbers: 60 for minutes.</summary>
    public double? TimeUnit { get; init; }

    /// <summary>A table of vehicles, one kind a row.</summary>
    public InputFile? Fleet { get; init; }

    /// <summary>The name of the worksheet that holds the vehicles, or <c>none</c> to read no such sheet.</summary>
    public string? FleetSheet { get; init; }

    /// <summary>True rounds each leg to the nearest integer, halves up; false leaves it unrounded.</summary>
    public bool? RoundCosts { get; init; }

    /// <summary>
    /// Cuts each leg off after one decimal, as the records for time windows assume. It overrides <see cref="RoundCosts"/>.
    /// </summary>
    public bool CutToTenths { get; init; }

    /// <inheritdoc cref="Cvrp.Fleet.Vehicles"/>
    public int? Vehicles { get; init; }

    /// <inheritdoc cref="Cvrp.Fleet.MaxRouteLength"/>
    public double? MaxRouteLength { get; init; }

    /// <inheritdoc cref="Cvrp.Fleet.ServiceTime"/>
    public double? ServiceTime { get; init; }

    /// <inheritdoc cref="Cvrp.Fleet.VehicleCost"/>
    public double? VehicleCost { get; init; }

    /// <inheritdoc cref="Cvrp.Fleet.Backhauls"/>
    public Backhauls? Backhauls { get; init; }

    /// <summary>Whether to serve a demand above the capacity in several visits.</summary>
    public bool SplitOversized { get; init; }

    /// <summary>The code page of text that is not Unicode, such as <c>windows-1250</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary>True if the decimal mark is a comma, so that 1.250 is above a thousand; false if it is a point.</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>The name of the worksheet that holds the stops.</summary>
    public string? Sheet { get; init; }

    /// <summary>
    /// The role of a column by its header: id, demand, x, y, lat, lon, type, capacity, vehicles or service; latlon, lonlat or xy for
    /// both coordinates in one cell; a rule such as window, opens, closes, pickup or priority; or note for one that is only passed on.
    /// </summary>
    public IReadOnlyDictionary<string, string>? Columns { get; init; }

    /// <summary>For a matrix file with both: true takes its durations as the costs, false its distances.</summary>
    public bool? UseDurations { get; init; }

    /// <summary>A routing server. It is no option of the table, so that no job can name an address.</summary>
    internal RoadSource? RoadSource { get; init; }

    /// <summary>Whether the run needs travel times although the file may say nothing of time.</summary>
    internal bool WantsTimes { get; init; }

    /// <summary>Whether a matrix file with distances and durations will give both, so that there is no choice to mention.</summary>
    internal bool WantsBoth { get; init; }

    /// <summary>Whether the matrix is read as travel times, whatever it is called.</summary>
    internal bool IsForTimes { get; init; }

    /// <summary>Whether the stops can do without coordinates.</summary>
    internal bool HasRoads => (Matrix ?? Durations) is not null;

    /// <summary>The table of vehicles, once it has been found.</summary>
    internal VehicleColumns? VehicleTable { get; init; }

    internal decimal[]? Capacities => Capacity is { } first ? [first, .. MoreCapacities ?? []] : null;

    internal Rounding? Rounding =>
        CutToTenths ? Cvrp.Rounding.Tenths : RoundCosts is not { } round ? null : round ? Cvrp.Rounding.Nearest : Cvrp.Rounding.None;
}
