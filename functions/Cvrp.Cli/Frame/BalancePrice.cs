namespace Cvrp.Cli;

/// <summary>What --balance costs shows only beside a plan without it, so a share of the time goes into one.</summary>
internal static class BalancePrice
{
    private const double Share = 0.25;

    /// <summary>Null if none was found. The balanced run does not start from it, and so gives the routes of any other driver.</summary>
    public static Plan? PlanWithout(Instance instance, SolveOptions options, double secondsSpent, CancellationToken cancellation)
    {
        var seconds = Math.Max(0.001, (options.Seconds - secondsSpent) * Share);
        var limit = double.IsFinite(seconds) ? TimeSpan.FromSeconds(seconds) : (TimeSpan?)null;
        try
        {
            return Solver.Solve(
                instance, options with { Balance = 0, Bound = false, TargetGap = null, TimeLimit = limit }, null, cancellation);
        }
        catch (NoPlanException)
        {
            return null;
        }
    }
}
