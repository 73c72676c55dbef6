namespace Cvrp;

/// <summary>Checked routes, with what is proved about their cost.</summary>
public sealed record Plan
{
    internal Plan()
    {
    }

    /// <summary>The instance's name.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The sum of the routes' costs, and of the prizes of the stops that are left out.</summary>
    public double Cost { get; internal init; }

    /// <summary>No plan costs less than this, unless it serves less priority. Null when nothing is proved.</summary>
    public double? LowerBound { get; internal init; }

    /// <summary>
    /// (cost − lower bound) / cost. Zero only for a plan that is proved optimal, with real-valued costs to within 10⁻⁸ of its cost.
    /// Null when nothing is proved.
    /// </summary>
    public double? Gap => LowerBound is not { } bound ? null : new Bounds.LowerBound(bound, BoundMethod ?? "").GapOf(Cost);

    /// <summary>How <see cref="LowerBound"/> was proved.</summary>
    public string? BoundMethod { get; internal init; }

    /// <summary>One route a vehicle.</summary>
    public IReadOnlyList<Route> Routes { get; internal init; } = [];

    /// <summary>The optional stops that are left out.</summary>
    public IReadOnlyList<UnservedStop> Unserved { get; internal init; } = [];

    /// <summary>What the algorithms of this run promise in advance.</summary>
    public Guarantee Guarantee { get; internal init; } = new(null, "");

    /// <summary>The plans that the paper's algorithms gave, one for each algorithm and δ.</summary>
    public IReadOnlyList<Candidate> Candidates { get; internal init; } = [];

    /// <summary>What the user should know about the input or the run.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The best cost over time.</summary>
    internal IReadOnlyList<CostAtTime> History { get; init; } = [];

    /// <summary>
    /// What differs from <see cref="SolveOptions.StartFrom"/>, for each vehicle that it touches. Null without such a plan.
    /// </summary>
    internal IReadOnlyList<VehicleChange>? Changes { get; init; }
}

/// <summary>The best plan's cost, so many seconds into a run.</summary>
internal sealed record CostAtTime(double Seconds, double Cost);
