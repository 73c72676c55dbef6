namespace Cvrp;

/// <summary>One vehicle's day.</summary>
public sealed record Route
{
    internal Route(IReadOnlyList<string> stops, decimal load, double cost) => (Stops, Load, Cost) = (stops, load, cost);

    /// <summary>The vehicle's name. Null in the simple case: one depot, one capacity and no times.</summary>
    public string? Vehicle => (Stops as StopList)?.Vehicle;

    /// <summary>The ids in driving order, without the route's ends. A reload stands as the depot's id.</summary>
    public IReadOnlyList<string> Stops { get; }

    /// <summary>The sum of their demands.</summary>
    public decimal Load { get; }

    /// <summary>What its distance, its time and its vehicle cost.</summary>
    public double Cost { get; }

    /// <summary>When the vehicle is where. Null in the simple case, and on the globe if nothing gives a time.</summary>
    public Timetable? Times => (Stops as StopList)?.Times;

    /// <summary>The way along the streets, if a road server gave it.</summary>
    internal IReadOnlyList<Location>? Line { get; init; }
}

/// <summary>
/// A route's times. It ends as early as it can and leaves as late as that allows, unless a shorter day is cheaper or needed.
/// </summary>
public sealed record Timetable
{
    internal Timetable(double departure, double end, IReadOnlyList<StopTimes> stops, IReadOnlyList<BreakTimes> breaks) =>
        (Departure, End, Stops, Breaks) = (departure, end, stops, breaks);

    /// <summary>When the route starts.</summary>
    public double Departure { get; }

    /// <summary>When it ends.</summary>
    public double End { get; }

    /// <summary>One entry for each of <see cref="Route.Stops"/>.</summary>
    public IReadOnlyList<StopTimes> Stops { get; }

    /// <summary>One entry for each of the vehicle's breaks.</summary>
    public IReadOnlyList<BreakTimes> Breaks { get; }
}

/// <summary>A vehicle at a stop.</summary>
/// <param name="Arrival">When it gets there.</param>
/// <param name="Start">When work starts, after any waiting.</param>
/// <param name="Departure">When it leaves.</param>
public readonly record struct StopTimes(double Arrival, double Start, double Departure);

/// <summary>A break as it is taken.</summary>
/// <param name="After">How many of the route's stops come before it.</param>
/// <param name="Start">When it starts. The vehicle drives on until then, as far as the next stop.</param>
/// <param name="End">When it ends.</param>
public readonly record struct BreakTimes(int After, double Start, double End);

/// <summary>An optional stop that a plan leaves out.</summary>
/// <param name="Stop">Its id.</param>
/// <param name="Reason">Why, in a sentence.</param>
public sealed record UnservedStop(string Stop, string Reason);
