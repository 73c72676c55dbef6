namespace Cvrp.Rules;

/// <summary>How good some routes are, in parts that differ too much in size to be added.</summary>
/// <param name="Faults">Required stops that are left out, routes that break a rule, and vehicles that do not exist.</param>
/// <param name="Shortfall">The ranks of the stops with a priority that are left out.</param>
/// <param name="Fixed">The vehicles' fixed costs.</param>
/// <param name="Running">Distance, time, and the prizes of the stops that are left out.</param>
/// <param name="Steering">What moved stops and unequal days are worth. It is no part of the cost.</param>
internal readonly record struct Score(int Faults, long Shortfall, double Fixed, double Running, double Steering)
{
    public double Cost => Fixed + Running;

    /// <summary>Whether it is better by more than the noise of adding legs.</summary>
    public bool Beats(Score other) => Faults != other.Faults ? Faults < other.Faults
        : Shortfall != other.Shortfall ? Shortfall < other.Shortfall
        : Running + Steering - ((other.Running + other.Steering) * (1 - 1e-15)) < other.Fixed - Fixed;

    /// <summary>Of routes that are to serve the given clients. The days of a plan's other routes count toward the balance.</summary>
    public static Score Of(RuleSet rules, IEnumerable<Duty> duties, IEnumerable<int> clients, DayRange? otherDays = null)
    {
        var (judge, used, served, days) = (new RouteJudge(rules), new int[rules.Kinds.Length], new HashSet<int>(), otherDays);
        var (faults, shortfall, running, moved) = (0, 0L, 0.0, 0);
        foreach (var (kind, nodes) in duties.Where(duty => duty.Nodes.Length > 0))
        {
            var verdict = judge.Judge(rules.Kinds[kind], nodes);
            faults += (verdict.Holds ? 0 : 1) + (++used[kind] > rules.Kinds[kind].Count ? 1 : 0);
            (running, days) = (running + (verdict.Holds ? verdict.Cost : 0), DayRange.With(days, verdict.Duration));
            moved += nodes.Count(node => rules.Errands[node].Home is >= 0 and var home && home != kind);
            served.UnionWith(nodes);
        }

        foreach (var errand in clients.Where(client => !served.Contains(client)).Select(client => rules.Errands[client]))
        {
            (faults, shortfall, running) = (faults + (errand.IsOptional ? 0 : 1), shortfall + errand.Rank, running + errand.Prize);
            moved += errand.Home >= 0 ? 1 : 0;
        }

        faults += used.Sum() > rules.Instance.Fleet.Vehicles ? 1 : 0;
        var steering = (moved * rules.MoveCost) + (rules.Balance * (days?.Longest - days?.Shortest ?? 0));
        return new(faults, shortfall, rules.Kinds.Sum(kind => used[kind.Index] * kind.FixedCost), running, steering);
    }
}

/// <summary>The shortest and the longest working day of some routes.</summary>
internal sealed record DayRange(double Shortest, double Longest)
{
    public static DayRange With(DayRange? range, double day) =>
        new(Math.Min(range?.Shortest ?? day, day), Math.Max(range?.Longest ?? day, day));
}
