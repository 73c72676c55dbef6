namespace Cvrp.Search;

/// <summary>Which limits the routes of one part may break for a price, and how many of them at a time.</summary>
/// <param name="space">The search's view of the problem.</param>
/// <param name="share">The part's share of all clients.</param>
/// <param name="hasPlan">Whether a plan that keeps every rule is known.</param>
/// <param name="movesPerClient">About how many moves the whole cooling makes for each client.</param>
internal sealed class Tolerance(SearchSpace space, double share, bool hasPlan, double movesPerClient)
{
    // A search must mend what it breaks. So with fewer moves a client it breaks fewer routes, and with very few none.
    private const double AmpleMoves = 800;
    private const double FewestMoves = 100;

    // Early in a cooling this share of the routes may break a limit, which lets a region do without a vehicle.
    // It falls to nothing, and sooner while any plan at all is still to be found.
    private const double EarlyShare = 0.3;
    private const double EarlyUntil = 0.7;
    private const double EarlyUntilWithoutPlan = 0.4;

    // Below this size the early share is smaller and ends sooner. A small plan often passes through its best state by
    // chance, which counts only if it keeps the limits just then.
    private const double ManyClients = 200;

    // How many routes of the whole plan may break a limit beyond the early share, and what is left of that at the end.
    private const double Beyond = 0.6;
    private const double FinalFactor = 0.2;

    // So the whole plan's price rises at most twice as fast as it falls.
    private const double MostExcess = 3;

    public bool AllowsOverlength => !hasPlan || movesPerClient >= FewestMoves;

    public bool AllowsOverload => !hasPlan || (movesPerClient >= FewestMoves && space.HasUnevenDemands);

    /// <summary>
    /// The mean number of routes that break a limit, over the number tolerated. It is scaled by the part's share, so that
    /// one broken route raises the mean of the parts' prices however many other parts keep the limit.
    /// </summary>
    public double Excess(double broken, int routes, double progress)
    {
        var size = Math.Min(1, space.Problem.Clients / ManyClients);
        var until = Math.Min(size * EarlyUntil, hasPlan ? 1 : EarlyUntilWithoutPlan);
        var early = size * EarlyShare * Math.Min(1, movesPerClient / AmpleMoves);
        var tolerated = progress < until
            ? (share * Beyond) + (early * routes * (1 - (progress / until)))
            : share * Beyond * Math.Pow(FinalFactor, (progress - until) / (1 - until));
        return Math.Min(broken / tolerated, MostExcess / share);
    }
}
