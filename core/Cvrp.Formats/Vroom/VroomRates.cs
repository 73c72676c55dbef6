namespace Cvrp.Formats;

/// <summary>A vehicle's speed and costs, rounded just as VROOM rounds them.</summary>
internal sealed record VroomRates(double SpeedFactor, long Fixed, long PerHour, long PerKm)
{
    /// <summary>VROOM's clock counts hundredths of a second.</summary>
    public const long TicksPerSecond = 100;

    public const long UsualPerHour = SecondsPerHour;

    private const long SecondsPerHour = 3600;
    private const long MetresPerKm = 1000;
    private const long CostScale = TicksPerSecond * SecondsPerHour;

    /// <summary>The ticks that a second of the matrix takes this vehicle. So a speed factor of 1.1 is really 100/91.</summary>
    public long Pace => (long)Math.Round(1 / SpeedFactor * TicksPerSecond, MidpointRounding.AwayFromZero);

    public double Speed => (double)TicksPerSecond / Pace;

    public double PerMetre => (double)PerKm / MetresPerKm;

    /// <summary>Whether every leg costs a whole number, so that no rounding can lower a route's cost.</summary>
    public bool IsWhole => SpeedFactor == 1 && PerHour % SecondsPerHour == 0 && PerKm % MetresPerKm == 0;

    // Rounded apart from the pace.
    private long ScaledPerMatrixSecond => (long)Math.Round(1 / SpeedFactor * TicksPerSecond * PerHour, MidpointRounding.AwayFromZero);

    /// <summary>For a second of this vehicle's own travel time.</summary>
    public double PerSecond(bool hasWindows) =>
        hasWindows ? (double)PerHour / SecondsPerHour : (double)ScaledPerMatrixSecond / (SecondsPerHour * Pace);

    /// <summary>In a problem with windows or breaks: from the travel time that the answer shows, with halves rounded up.</summary>
    public decimal RoundedCost(long shownSeconds, long metres) =>
        (decimal)(UInt128)(((double)shownSeconds * PerHour / SecondsPerHour) + ((double)metres * PerKm / MetresPerKm) + 0.5);

    /// <summary>In any other: from the matrix's own seconds, rounded down.</summary>
    public decimal FlooredCost(long matrixSeconds, long metres) =>
        (decimal)((((Int128)matrixSeconds * ScaledPerMatrixSecond) + ((Int128)metres * PerKm * (CostScale / MetresPerKm))) / CostScale);
}
