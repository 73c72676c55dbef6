using Cvrp.Rules;
using Cvrp.Stages;

namespace Cvrp.Bounds.Fleets;

/// <summary>Proofs that no plan serves all the required stops under the rules. Null proves nothing.</summary>
internal static class FleetProofs
{
    /// <summary>The problem's demands must not have been rounded up.</summary>
    public static string? Prove(Problem problem)
    {
        var (rules, proofs) = (problem.Rules!, new Unservable(problem.Rules!));
        int[] required = [.. Enumerable.Range(1, problem.Clients).Where(client => !rules.Errands[client].IsOptional)];
        return required.Select(client => proofs.Why(client) is { } why ? $"stop {Name(rules, client)} cannot be served. {why}" : null)
            .FirstOrDefault(why => why is not null) ?? NoWayAtAll(problem, rules);
    }

    private static string? NoWayAtAll(Problem problem, RuleSet rules)
    {
        if (TinyOptimum.Of(rules) is not { Score.Faults: > 0 and var missing } nearest)
        {
            return null;
        }

        var leftOut = new LeftOut(problem, nearest.Routes);
        var client = Array.Find(leftOut.Clients, client => !rules.Errands[client].IsOptional);
        return $"every way to divide the stops among the vehicles leaves at least {missing} of the required stops out. "
            + $"The best leaves out stop {Name(rules, client)}. {leftOut.Reason(client)}";
    }

    private static string Name(RuleSet rules, int client) => UserText.Quote(rules.Instance[client].Id);
}
