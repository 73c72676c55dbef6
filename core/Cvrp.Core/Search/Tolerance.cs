namespace Cvrp.Search;

/// <summary>Which limits the routes of one part may break for a price, and how many of them at a time.</summary>
/// <param name="AllowsOverload">Whether a route may be above the capacity.</param>
/// <param name="AllowsOverlength">Whether a route may be above the length limit.</param>
/// <param name="HasPlan">Whether a plan that keeps every rule is known.</param>
/// <param name="Share">The part's share of all clients.</param>
internal readonly record struct Tolerance(bool AllowsOverload, bool AllowsOverlength, bool HasPlan, double Share)
{
    // With fewer moves a client than this, the search could not mend what it breaks.
    private const double FewestMoves = 100;

    // Early in a cooling a share of all routes may break a limit, which lets a region do without a vehicle.
    // The share falls to nothing, and sooner while any plan at all is still to be found.
    private const double EarlyShare = 0.3;
    private const double EarlyUntil = 0.7;
    private const double EarlyUntilWithoutPlan = 0.4;

    // The mean number of such routes in the whole plan beyond that share, and what is left of it at the end.
    private const double Beyond = 0.6;
    private const double FinalFactor = 0.2;

    // So a price rises at most twice as fast as it falls.
    private const double MostExcess = 3;

    public static Tolerance For(SearchSpace space, Part part, bool hasPlan, double movesPerClient)
    {
        var isSoft = !hasPlan || movesPerClient >= FewestMoves;
        return new(!hasPlan || (isSoft && space.HasUnevenDemands), isSoft, hasPlan, (double)part.Clients / space.Problem.Clients);
    }

    /// <summary>
    /// The mean number of routes that break a limit, over the number tolerated. It is scaled by the part's share, so that
    /// one broken route raises the mean of the parts' prices however many other parts keep the limit.
    /// </summary>
    public double Excess(double broken, int routes, double progress)
    {
        var until = HasPlan ? EarlyUntil : EarlyUntilWithoutPlan;
        var tolerated = progress < until
            ? (Share * Beyond) + (EarlyShare * routes * (1 - (progress / until)))
            : Share * Beyond * Math.Pow(FinalFactor, (progress - until) / (1 - until));
        return Math.Min(broken / tolerated, MostExcess / Share);
    }
}
