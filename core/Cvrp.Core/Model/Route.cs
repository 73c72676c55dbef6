namespace Cvrp;

/// <summary>One vehicle's trip from the depot and back.</summary>
public sealed record Route
{
    internal Route(IReadOnlyList<string> stops, decimal load, double cost) => (Stops, Load, Cost) = (stops, load, cost);

    /// <summary>The ids in driving order, without the depot.</summary>
    public IReadOnlyList<string> Stops { get; }

    /// <summary>The sum of their demands.</summary>
    public decimal Load { get; }

    /// <summary>The sum of the legs, plus the vehicle cost.</summary>
    public double Cost { get; }
}
