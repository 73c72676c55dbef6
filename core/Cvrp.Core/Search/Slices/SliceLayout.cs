namespace Cvrp.Search;

/// <summary>
/// Who works on what in a round. Slices share a chain by dividing its routes, so that their gains add up, for as long as
/// the parts stay large enough; further slices run further chains.
/// </summary>
internal sealed class SliceLayout
{
    private const int FewestClients = 200;

    // Clients move only between the routes of one part.
    private const int FewestRoutes = 5;

    // Larger parts fall out of the processor's cache, and have more routes to compare.
    private const double MostClients = 1500;

    private readonly int clients;
    private readonly int slices;
    private readonly int mostParts;

    public SliceLayout(int clients, int routes, int slices)
    {
        (this.clients, this.slices) = (clients, slices);
        mostParts = Math.Max(1, Math.Min(clients / FewestClients, routes / FewestRoutes));
        Chains = ((slices - 1) / mostParts) + 1;
    }

    public int Chains { get; }

    public int ChainOf(int slice) => slice % Chains;

    /// <summary>How many parts the chain of a slice is divided into. A large plan gives each slice several in turn.</summary>
    public int PartCount(int slice) =>
        Sharers(slice) * Math.Min((int)Math.Ceiling(clients / MostClients / Sharers(slice)), mostParts / Sharers(slice));

    public bool Owns(int slice, int part) => part % Sharers(slice) == slice / Chains;

    private int Sharers(int slice) => ((slices - 1 - ChainOf(slice)) / Chains) + 1;
}
