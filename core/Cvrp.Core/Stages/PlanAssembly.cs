using Cvrp.Approximation;
using Cvrp.Bounds;
using Cvrp.Search;

namespace Cvrp.Stages;

/// <summary>The last step of both drivers: the only way from a solution to a <see cref="Plan"/> leads through the checker.</summary>
internal static class PlanAssembly
{
    // The solver and the checker add the same legs in different orders.
    private const double CostTolerance = 1e-9;

    /// <exception cref="NoPlanException">The search has no plan.</exception>
    /// <exception cref="InvalidOperationException">The solution or the bound is wrong, which is a fault of the solver.</exception>
    public static Plan Build(
        Problem problem, SolveOptions options, PaperResult paper, SearchState state, LowerBound? bound, IReadOnlyList<CostAtTime> history)
    {
        bound = bound?.Method == BoundMethods.None ? null : bound;
        if (state.Best is not { } best)
        {
            throw bound is not null && Infeasibility.Prove(problem, bound) is { } reason
                ? Infeasibility.Verdict(problem, reason)
                : NoPlanException.NotFound(
                    problem.Rules is null ? $"allow more time, or relax {LimitsOf(problem)}." : WhatIsLeftOut(problem, state));
        }

        var instance = problem.Instance;
        var check = Check(problem, options, best);
        var isReached = bound?.Value >= best.Cost;
        (best, bound) = (best with { Cost = best.Cost + problem.DirectCost }, bound?.Plus(problem.DirectCost));
        var (cost, slack) = (check.Cost, CostTolerance * check.Cost);
        if (!check.IsFeasible || Math.Abs(cost - best.Cost) > slack || bound?.Value > cost + slack)
        {
            throw new InvalidOperationException(
                $"The solver's plan (cost {best.Cost}, bound {bound?.Value}) fails the check (cost {cost}). "
                + string.Join(' ', check.Faults.Take(3)));
        }

        bound = options.Bound ? bound : null;
        var plan = new Plan
        {
            Name = instance.Name,
            Cost = cost,
            LowerBound = bound is null ? null : isReached ? cost : Math.Min(bound.Value, Math.BitDecrement(cost)),
            BoundMethod = bound?.Method,
            Routes = check.Routes,
            Unserved = check.Unserved.Count > 0 && new LeftOut(problem, best.Duties()) is var leftOut
                ? [.. leftOut.Clients.Select(client => new UnservedStop(instance[client].Id, leftOut.Reason(client)))]
                : [],
            Changes = PlanChanges.Of(problem.Given, problem.Earlier ?? options.StartFrom, check.Routes),
            Guarantee = paper.Guarantee,
            Candidates = problem.Rules is not null ? []
                : [.. paper.Candidates.Select(candidate => candidate with { Cost = candidate.Cost + problem.DirectCost })],
            History = [.. history.Select(point => point with { Cost = point.Cost + problem.DirectCost })],
        };

        // An optimal plan has lost nothing by an enumeration that was cut short.
        var onPaper = plan.Gap == 0 || problem.Rules is not null ? [] : paper.Warnings;
        return plan with { Warnings = [.. instance.Warnings, .. onPaper, .. WarningsOn(plan, problem, options, paper)] };
    }

    // A re-plan must keep both its own rules and the given instance's. It has the times, since only it knows when vehicles left.
    private static CheckResult Check(Problem problem, SolveOptions options, Solution best)
    {
        var instance = problem.Instance;
        var direct = Enumerable.Range(problem.Clients + 1, instance.Stops.Count - problem.Clients).Select(node => new[] { node });
        var routes = instance.IsPlain
            ? best.Routes.Concat(direct).Select(route => route.Select(node => instance[node].Id))
            : Roster.Of(problem, best.Duties(), problem.Earlier);
        var isNumbered = problem.Given.IsPlain && options.Now is null;
        var check = PlanChecker.Check(instance, routes = isNumbered ? RouteNumbers.Keep(routes, options.StartFrom) : routes);
        var asGiven = problem.Given == instance ? check : PlanChecker.Check(problem.Given, routes);
        return check.IsFeasible && (isNumbered || !asGiven.IsFeasible) ? asGiven : check;
    }

    private static string WhatIsLeftOut(Problem problem, SearchState state)
    {
        const int MostNamed = 3;
        var nearest = new SearchStage(problem, 1).Mended(state);
        var leftOut = new LeftOut(problem, nearest);
        var required = Array.FindAll(leftOut.Clients, client => !problem.Rules!.Errands[client].IsOptional);
        var named = required.Take(MostNamed)
            .Select(client => $" Stop {UserText.Quote(problem.Instance[client].Id)}: {leftOut.Reason(client)}");
        return required.Length == 0 ? "allow more time, or relax a rule."
            : $"the best try leaves {required.Length} of the required stops out.{string.Concat(named)} "
                + "Allow more time, relax a rule, or give stops a priority.";
    }

    private static IEnumerable<string> WarningsOn(Plan plan, Problem problem, SolveOptions options, PaperResult paper)
    {
        if (!problem.HasExactDemands)
        {
            yield return "The demands have more digits than the solver holds, so it rounded them up in their last places.";
        }

        if (problem.Instance.IsSplit && plan.LowerBound is not null)
        {
            yield return "The lower bound holds for the large demands as they were split here. Another split may cost less.";
        }

        if (!options.Improve && problem.Rules is null && !problem.IsFeasible(paper.Best))
        {
            yield return $"The paper's plan did not keep {LimitsOf(problem)}, so the search ran until a plan did.";
        }

        if (options.TargetGap is { } target && !(plan.Gap <= target))
        {
            yield return $"The target gap of {target * 100:0.####}% was not proved before the run ended.";
        }

        if (options.StartFrom is { } earlier)
        {
            var ids = earlier.SelectMany(route => route).ToHashSet(StringComparer.Ordinal);
            var removed = ids.Count(id => problem.Instance.NodeOf(id) < 0);
            var added = problem.Instance.Stops.Count(stop => !ids.Contains(stop.Id));
            if (removed + added > 0)
            {
                var areNew = problem.Instance.Stops.Any(stop => stop.IsOptional) ? "new or were left out," : "new";
                yield return $"Since the earlier plan, {added} of the stops are {areNew} and {removed} are gone.";
            }
        }
    }

    private static string LimitsOf(Problem problem)
    {
        string?[] limits =
        [
            problem.Vehicles is null ? null : "the number of vehicles",
            problem.LengthLimit is null ? null : "the route length limit",
            problem.Distances.HasClosedRoads ? "the road closures" : null,
        ];
        return string.Join(" or ", limits.OfType<string>());
    }
}
