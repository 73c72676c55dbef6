using Cvrp.Bounds.Routes;

namespace Cvrp.Bounds;

/// <summary>A cost that no feasible plan goes below, and the method that proved it.</summary>
internal sealed record LowerBound(double Value, string Method)
{
    /// <summary>After an exhaustive search on real-valued costs, a plan is called optimal within this share of its cost.</summary>
    public const double Tolerance = 1e-8;

    /// <summary>Whether a feasible plan of this cost is proved optimal.</summary>
    public bool IsMetBy(double cost) =>
        (cost <= Value && Method != BoundMethods.None) || (Method == BoundMethods.Exhaustive && cost - Value <= Tolerance * cost);

    /// <summary>Whether it says more than another bound.</summary>
    public bool Beats(LowerBound? other) => other is null || Rank.CompareTo(other.Rank) > 0;

    /// <summary>The greater says more.</summary>
    private (bool, double, bool) Rank => (Method == Fleets.FleetBounds.Impossible, Value, Method == BoundMethods.Exhaustive);

    /// <summary>By what share of its cost a feasible plan may be above the optimum.</summary>
    public double GapOf(double cost) => IsMetBy(cost) ? 0 : (cost - Value) / cost;

    /// <summary>The bound on plans with a further sum of costs, lowered by what that sum can err.</summary>
    public LowerBound Plus(double cost) => this with { Value = Value + (double.IsInteger(cost) && cost < 1e15 ? cost : cost * (1 - 1e-9)) };
}

/// <summary>The names by which a plan says how its bound was proved.</summary>
internal static class BoundMethods
{
    /// <summary>The bound is withheld, and says nothing.</summary>
    public const string None = "none";

    public const string Exact = "exact";
    public const string Radial = "radial";
    public const string Tree = "tree";
    public const string Walks = "q-routes";
    public const string Routes = "ng-routes";
    public const string List = "route-list";

    /// <summary>A <see cref="List"/> that has come within <see cref="LowerBound.Tolerance"/> of a plan with real-valued costs.</summary>
    public const string Exhaustive = "exhaustive";
}

/// <summary>How a bound works beside a search.</summary>
internal sealed record BoundHooks
{
    /// <summary>Hears of each better bound, on the calling thread.</summary>
    public Action<LowerBound>? Improved { get; init; }

    /// <summary>The best feasible plan so far, if any. The run ends when the bound meets it.</summary>
    public Func<Solution?>? Incumbent { get; init; }

    /// <summary>Hears of each plan that the bound finds and that beats the incumbent, before any bound that rests on it.</summary>
    public Action<Solution>? Found { get; init; }

    /// <summary>Whether to return once more time would gain little, so that the search can have the core.</summary>
    public bool YieldWhenStalled { get; init; }

    /// <summary>Hears where column generation stands, if the time runs out before it is done.</summary>
    public Action<RouteProgress>? Paused { get; init; }

    /// <summary>What an earlier run on the same problem gave to <see cref="Paused"/>.</summary>
    public RouteProgress? Resume { get; init; }
}
