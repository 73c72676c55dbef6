namespace Cvrp.Search;

/// <summary>Which limits the routes of one part may break for a price, and how many of them at a time.</summary>
/// <param name="space">The search's view of the problem.</param>
/// <param name="clients">How many clients cool together, in this part and others.</param>
/// <param name="share">The part's share of those.</param>
/// <param name="hasPlan">Whether a plan that keeps every rule is known.</param>
/// <param name="movesPerClient">About how many moves the whole cooling makes for each client.</param>
internal sealed class Tolerance(SearchSpace space, int clients, double share, bool hasPlan, double movesPerClient)
{
    // So the whole plan's price rises at most twice as fast as it falls.
    private const double MostExcess = 3;

    public bool HasPlan => hasPlan;

    public bool AllowsOverlength => !hasPlan || movesPerClient >= Tuning.MovesToBreakLimits;

    // Under rules, a search without a plan leaves stops out instead.
    public bool AllowsOverload =>
        (!hasPlan && space.Problem.Rules is null) || (movesPerClient >= Tuning.MovesToBreakLimits && space.HasUnevenDemands);

    /// <summary>
    /// The mean number of routes that break a limit, over the number tolerated. It is scaled by the part's share, so that
    /// one broken route raises the mean of the parts' prices however many other parts keep the limit.
    /// </summary>
    public double Excess(double broken, int routes, double progress)
    {
        var size = Math.Min(1, clients / Tuning.ClientsForFullShare);
        var until = Math.Min(size * Tuning.EarlyUntil, hasPlan ? 1 : Tuning.EarlyUntilWithoutPlan);
        var early = size * Tuning.EarlyShare * Math.Min(1, movesPerClient / Tuning.MovesForFullShare);
        var tolerated = progress < until
            ? (share * Tuning.BrokenBeyond) + (early * routes * (1 - (progress / until)))
            : share * Tuning.BrokenBeyond * Math.Pow(Tuning.BrokenAtEnd, (progress - until) / (1 - until));
        return Math.Min(broken / tolerated, MostExcess / share);
    }
}
