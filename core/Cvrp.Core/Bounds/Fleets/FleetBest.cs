using Cvrp.Rules;

namespace Cvrp.Bounds.Fleets;

/// <summary>The best bound under rules and the best plan in hand, which the methods offer their results to.</summary>
internal sealed class FleetBest
{
    // As long as a plan with more priority may exist, the bound keeps this far below every cost, so that none is called optimal.
    private const double Reserve = 1e-6;

    // Beside a search, doubling the rounds must gain this share of the bound, or of the gap that is left.
    private const double WorthwhileGain = 0.004;
    private const double WorthwhileGainOfGap = 0.25;

    private const double MostFixedPerRunning = 100;

    private readonly Deadline grace = Deadline.After(BestBound.GraceSeconds);
    private readonly Problem problem;
    private readonly RuleSet rules;
    private readonly BoundHooks hooks;
    private readonly bool[] isUnservable;
    private readonly double clockNoise;
    private (Solution? Plan, Score Score) best;
    private Solution? seen;
    private double proved;
    private bool hasPlan;

    /// <summary>The problem is as it was given, and the rules allow all its plans.</summary>
    public FleetBest(Problem problem, RuleSet rules, BoundHooks hooks, Deadline deadline)
    {
        (this.problem, this.rules, this.hooks) = (problem, rules, hooks);
        var proofs = new Unservable(rules);
        isUnservable = [false, .. Enumerable.Range(1, rules.Clients)
            .Select(client => rules.Errands[client].IsOptional && !deadline.HasPassed && proofs.Why(client) is not null)];
        Omissions = new(rules, isUnservable, rules.Errands.Sum(errand => errand.Rank));
        HasPriorities = Omissions.Spare > 0;
        Bound = new(0, HasPriorities ? BoundMethods.None : BoundMethods.Radial);
        (Step, Unavoidable) = (StepOf(rules), rules.Errands.Zip(isUnservable).Where(node => node.Second).Sum(node => node.First.Prize));

        // The checker takes a working day as the difference of two readings of its clock.
        clockNoise = rules.Kinds.Where(kind => kind.TimeCost > 0).Select(kind => kind.TimeCost * ClockSlack.LastOpening(rules, kind))
            .DefaultIfEmpty().Max() * 4 * Leeway.OfClock * (rules.Clients + Limits.Breaks);
        Refresh();
    }

    public LowerBound Bound { get; private set; }

    /// <summary>The bound holds for the plans that these allow. They only ever get stricter.</summary>
    public Omissions Omissions { get; private set; }

    public bool HasPriorities { get; }

    public BoundHooks Hooks => hooks;

    /// <summary>Every plan costs a multiple of this, up to the error of its sums. 0 if nothing of the sort is known.</summary>
    public double Step { get; }

    public Solution? Plan => best.Plan;

    public bool MayBeImpossible => !hasPlan && Plan is null;

    /// <summary>Whether the bound meets the best plan.</summary>
    public bool IsFinal => Plan is { } plan && Bound.IsMetBy(plan.Cost);

    /// <summary>The bound that would prove the best plan's cost to be the least. +∞ without a plan.</summary>
    public double Goal => Plan is not { } plan ? double.PositiveInfinity
        : plan.Cost - Math.Max(Step > 0 ? (0.99 * Step) - (4 * Noise * plan.Cost) : 0, Step == 1 ? 0 : Tolerance / 4);

    /// <summary>The prizes of the stops that no route can serve.</summary>
    public double Unavoidable { get; }

    /// <summary>How many routes each plan has that the <see cref="Omissions"/> allow.</summary>
    public int FewestVehicles
    {
        get => Math.Max(Math.Max(field, QuickBounds.FewestVehicles(rules, Omissions)), problem.Rules is null ? ByLength : 0);
        set;
    }

    /// <summary>What the stops that the <see cref="Omissions"/> require take of a trip.</summary>
    public Burden Burden => problem.Rules is null
        ? field ??= Burden.Of(problem.Relaxed(), RoundTrips.Shortest(problem.Relaxed(), Deadline.Never))
        : QuickBounds.BurdenOf(rules, Omissions);

    private int ByLength => Bounds.FewestVehicles.ByLength(problem, Bound.Value);

    private double Noise => ((8 * rules.Clients) + 64) * 2.3e-16;

    // Dear vehicles and prizes that cannot be had must not pass every difference between the legs off as rounding.
    private double Tolerance => LowerBound.Tolerance * Math.Min(best.Score.Cost, MostFixedPerRunning * (best.Score.Running - Unavoidable));

    /// <summary>Whether a method that gained so much in the second half of its rounds should leave its core to the search.</summary>
    public bool ShouldYield(double gain) => hooks.YieldWhenStalled && grace.HasPassed
        && gain < Math.Min(WorthwhileGain * Bound.Value, WorthwhileGainOfGap * ((Plan?.Cost ?? double.PositiveInfinity) - Bound.Value));

    /// <summary>Searches for a plan, unless a search beside the bound does. With priorities it only shows that one exists.</summary>
    public void Scout(Deadline deadline)
    {
        if (hooks.Incumbent is null && Fleets.Scout.Search(problem, deadline) is { } plan)
        {
            hasPlan = HasPriorities || Keep(plan);
        }
    }

    /// <summary>Looks for a better plan from the search.</summary>
    public void Refresh()
    {
        if (hooks.Incumbent?.Invoke() is { } plan && !ReferenceEquals(plan, seen))
        {
            Keep(seen = plan);
            Offer(proved, Bound.Method);
        }
    }

    /// <summary>Takes routes that serve no stop twice, and hands them to the search if they are a better plan.</summary>
    public void Offer(Duty[] routes)
    {
        if (problem.Evaluate(routes) is var plan && Keep(plan))
        {
            hooks.Found?.Invoke(plan);
            Offer(proved, Bound.Method);
        }
    }

    /// <summary>Takes a bound for the plans that the <see cref="Omissions"/> allow, and lowers it by what sums can err.</summary>
    public void Offer(double value, string method)
    {
        proved = double.IsFinite(value) ? Math.Max(proved, value) : proved;
        value = Math.Max(0, (proved * (1 - Noise)) - clockNoise);
        value = Step == 1 ? Math.Ceiling(value)
            : Step > 0 ? Math.Max(value, Math.Ceiling(value / Step * (1 - Noise)) * Step * (1 - Noise))
            : value;
        value = Omissions.Spare > 0 ? value * (1 - Reserve) : value;
        var isClosed = Bound.Method == BoundMethods.Exhaustive
            || (Omissions.Spare == 0 && Step != 1 && Plan is { } plan && value < plan.Cost && plan.Cost - value <= Tolerance);
        method = isClosed ? BoundMethods.Exhaustive
            : method switch { BoundMethods.None => BoundMethods.Radial, BoundMethods.Exhaustive => BoundMethods.List, _ => method };
        if (value > Bound.Value || (isClosed && Bound.Method != method) || (Omissions.Spare == 0 && Bound.Method == BoundMethods.None))
        {
            Bound = new(Math.Max(value, Bound.Value), method);
            hooks.Improved?.Invoke(Bound);
        }
    }

    /// <summary>Says that no plan exists.</summary>
    public void GiveUp()
    {
        Bound = Bound with { Method = FleetBounds.Impossible };
        hooks.Improved?.Invoke(Bound);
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
