namespace Cvrp;

/// <summary>Distances and travel times between all places: the depots first, then the stops in order. +∞ is a closed road.</summary>
public sealed class Roads
{
    /// <param name="distances">Null to take them from the locations.</param>
    /// <param name="times">Null if they follow from the distances.</param>
    /// <exception cref="InputException">A matrix is not square, or a number is out of range.</exception>
    public Roads(double[,]? distances, double[,]? times = null)
        : this(distances is null ? null : InstanceRules.FromMatrix(distances), times is null ? null : InstanceRules.FromMatrix(times))
    {
    }

    internal Roads(Distances? lengths, Distances? times) => (Lengths, Times) = (lengths, times);

    internal Distances? Lengths { get; }

    internal Distances? Times { get; }
}
