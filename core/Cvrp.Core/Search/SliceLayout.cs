namespace Cvrp.Search;

/// <summary>
/// Who works on what in a round. Slices share a chain by dividing its routes, so that their gains add up, for as long as
/// the parts stay large enough; further slices run further chains.
/// </summary>
internal sealed class SliceLayout(int clients, int slices)
{
    private const int SmallestPart = 200;

    // Larger parts fall out of the processor's cache, and have more routes to compare.
    private const double LargestPart = 1500;

    public int Chains { get; } = ((slices - 1) / Math.Max(1, clients / SmallestPart)) + 1;

    public int ChainOf(int slice) => slice % Chains;

    /// <summary>How many parts the chain of a slice is divided into. A large plan gives each slice several in turn.</summary>
    public int PartCount(int slice) => Sharers(slice) * (int)Math.Ceiling(clients / LargestPart / Sharers(slice));

    public bool Owns(int slice, int part) => part % Sharers(slice) == slice / Chains;

    private int Sharers(int slice) => ((slices - 1 - ChainOf(slice)) / Chains) + 1;
}
