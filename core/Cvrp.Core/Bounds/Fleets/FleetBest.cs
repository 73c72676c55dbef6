using Cvrp.Rules;

namespace Cvrp.Bounds.Fleets;

/// <summary>The best bound under rules and the best plan in hand, which the methods offer their results to.</summary>
internal sealed class FleetBest
{
    // As long as a plan with more priority may exist, the bound keeps this far below every cost, so that none is called optimal.
    private const double Reserve = 1e-6;
    private const string Withheld = "none";

    private readonly Problem problem;
    private readonly RuleSet rules;
    private readonly BoundHooks hooks;
    private readonly bool[] isUnservable;
    private readonly double clockNoise;
    private (Solution? Plan, Score Score) best;
    private Solution? seen;

    /// <summary>The problem is as it was given, and the rules allow all its plans.</summary>
    public FleetBest(Problem problem, RuleSet rules, BoundHooks hooks, Deadline deadline)
    {
        (this.problem, this.rules, this.hooks) = (problem, rules, hooks);
        var proofs = new Unservable(rules);
        isUnservable = [false, .. Enumerable.Range(1, rules.Clients)
            .Select(client => rules.Errands[client].IsOptional && !deadline.HasPassed && proofs.Why(client) is not null)];
        Omissions = new(rules, isUnservable, rules.Errands.Sum(errand => errand.Rank));
        HasPriorities = Omissions.Spare > 0;
        Bound = new(0, HasPriorities ? Withheld : BoundMethods.Radial);
        Step = StepOf(rules);

        // The checker takes a working day as the difference of two readings of its clock.
        clockNoise = rules.Kinds.Where(kind => kind.TimeCost > 0).Select(kind => kind.TimeCost * ClockSlack.LastOpening(rules, kind))
            .DefaultIfEmpty().Max() * 4 * Leeway.OfClock * (rules.Clients + Limits.Breaks);
        Refresh();
    }

    public LowerBound Bound { get; private set; }

    /// <summary>The bound holds for the plans that these allow. They only ever get stricter.</summary>
    public Omissions Omissions { get; private set; }

    public bool HasPriorities { get; }

    public bool YieldsWhenStalled => hooks.YieldWhenStalled;

    /// <summary>Every plan costs a multiple of this, up to the error of its sums. 0 if nothing of the sort is known.</summary>
    public double Step { get; }

    public Solution? Plan => best.Plan;

    /// <summary>Whether the bound meets the best plan.</summary>
    public bool IsFinal => Plan is { } plan && Bound.IsMetBy(plan.Cost);

    /// <summary>Looks for a better plan from the search.</summary>
    public void Refresh()
    {
        if (hooks.Incumbent?.Invoke() is { } plan && !ReferenceEquals(plan, seen))
        {
            Keep(seen = plan);
        }
    }

    /// <summary>Takes a bound for the plans that the <see cref="Omissions"/> allow, and lowers it by what sums can err.</summary>
    public void Offer(double value, string method)
    {
        var noise = ((8 * rules.Clients) + 64) * 2.3e-16;
        value = (value * (1 - noise)) - clockNoise;
        value = Step == 1 ? Math.Ceiling(value) : Step > 0 ? Math.Max(value, Math.Ceiling(value / Step * (1 - noise)) * Step * (1 - noise)) : value;
        value = Omissions.Spare > 0 ? value * (1 - Reserve) : value;
        if (double.IsFinite(value) && (value > Bound.Value || (value == 0 && Omissions.Spare == 0 && Bound.Method == Withheld)))
        {
            Bound = new(value, method);
            hooks.Improved?.Invoke(Bound);
        }
    }

    private static double StepOf(RuleSet rules)
    {
        var prices = rules.Errands.Select(errand => errand.Prize).Concat(rules.Kinds.Select(kind => kind.FixedCost)).ToList();
        if (!Array.TrueForAll(rules.Kinds, kind => kind.TimeCost == 0 && double.IsInteger(kind.DistanceCost)
            && (kind.DrivingCost == 0 || (double.IsInteger(kind.DrivingCost) && kind.Speed == 1 && kind.Times.IsInteger))))
        {
            return 0;
        }

        return Array.TrueForAll(rules.Kinds, kind => kind.Lengths.IsInteger) && prices.TrueForAll(double.IsInteger) ? 1
            : Array.TrueForAll(rules.Kinds, kind => kind.Lengths is { IsInteger: true } or { Metric: not null, Rounding: Rounding.Tenths })
                && prices.TrueForAll(price => Math.Round(price * 10) / 10 == price) ? 0.1
            : 0;
    }

    private bool Keep(Solution plan)
    {
        if (problem.ScoreOf(plan) is not { Faults: 0 } score || (best.Plan is not null && !score.Beats(best.Score)))
        {
            return false;
        }

        best = (plan, score);
        Omissions = score.Shortfall < Omissions.Shortfall ? new(rules, isUnservable, score.Shortfall) : Omissions;
        return true;
    }
}
