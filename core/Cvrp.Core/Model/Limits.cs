namespace Cvrp;

/// <summary>Sizes beyond which an instance is refused. They keep indices and sums from overflowing.</summary>
internal static class Limits
{
    public const int Stops = 1_000_000;

    public const int MatrixNodes = 10_000;

    /// <summary>The largest coordinate, leg, vehicle cost, route length or service time.</summary>
    public const double Magnitude = 1e15;

    /// <summary>The largest demand or capacity.</summary>
    public const decimal Quantity = 1e18m;
}
