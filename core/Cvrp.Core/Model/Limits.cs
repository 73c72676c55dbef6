namespace Cvrp;

/// <summary>Sizes beyond which an instance is refused. They keep indices and sums from overflowing.</summary>
internal static class Limits
{
    public const int Stops = 1_000_000;

    public const int MatrixNodes = 10_000;

    public const int Depots = 10_000;

    /// <summary>Kinds of vehicle, or vehicles where each has a row of its own. A kind may have any number.</summary>
    public const int Kinds = 10_000;

    public const int Capacities = 16;

    /// <summary>Of one stop or break.</summary>
    public const int Windows = 100;

    /// <summary>Of one vehicle.</summary>
    public const int Breaks = 16;

    public const int Priority = 100;

    /// <summary>The largest coordinate, leg, vehicle cost, route length or service time.</summary>
    public const double Magnitude = 1e15;

    /// <summary>The largest demand or capacity.</summary>
    public const decimal Quantity = 1e18m;
}
