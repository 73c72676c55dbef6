using Cvrp.Formats;

namespace Cvrp.Cli;

/// <summary>The summary's lines on working days, changes and stops left out. A plan that has nothing to say of one has no line.</summary>
internal static class FleetSummary
{
    private const int MostLeftOutListed = 5;
    private const int MostMovesListed = 3;

    /// <param name="plan">The plan.</param>
    /// <param name="instance">Its instance.</param>
    /// <param name="unbalanced">With --balance, the plan that a run without it has found.</param>
    public static IEnumerable<(string Label, string Text)> Of(Plan plan, Instance instance, Plan? unbalanced)
    {
        if (plan.Routes.Count > 0 && (plan.Routes[0].Times is not null || unbalanced is not null))
        {
            yield return ("Days", Days(plan, instance));
        }

        if (unbalanced is { Routes.Count: > 0 })
        {
            yield return ("Balance", Price(plan, unbalanced));
            yield return ("", $"its days: {Days(unbalanced, instance)}");
        }

        if (plan.Changes is { } changes)
        {
            yield return ("Changes", Changes(changes));
        }

        foreach (var (index, left) in plan.Unserved.Take(MostLeftOutListed).Index())
        {
            yield return (index == 0 ? "Left out" : "", $"{left.Stop}: {left.Reason}");
        }

        if (plan.Unserved.Count - MostLeftOutListed is > 0 and var more)
        {
            yield return ("", $"and {more} more, which --out plan.xlsx and --json list");
        }
    }

    private static string Days(Plan plan, Instance instance)
    {
        var days = RouteDay.Of(plan, instance)
            .Select((day, index) => (Length: day.Length(instance), Name: day.Route.Vehicle ?? $"route {index + 1}"))
            .Order().Select(day => $"{TimeFigures.Text(TimeFigures.Length(instance, day.Length))} ({day.Name})").ToList();
        return days is [var only] ? only : $"longest {days[^1]}, shortest {days[0]}";
    }

    private static string Price(Plan plan, Plan unbalanced)
    {
        var (more, other) = (plan.Cost - unbalanced.Cost, $"the plan found without it ({Figures.Cost(unbalanced.Cost)})");
        var share = unbalanced.Cost > 0 ? $" ({100 * more / unbalanced.Cost:0.0}%)" : "";
        var left = unbalanced.Unserved.Count == plan.Unserved.Count ? ""
            : $", which leaves out {Figures.Count(unbalanced.Unserved.Count, "stop")}";
        return (more > 1e-9 * plan.Cost ? $"costs {Figures.Cost(more)}{share} more than {other}" : $"costs no more than {other}") + left;
    }

    private static string Changes(IReadOnlyList<VehicleChange> changes)
    {
        var moves = changes.SelectMany(change => change.MovedIn.Select(move => $"{move.Stop} from {move.From} to {change.Vehicle}"))
            .ToList();
        var listed = moves.Count == 0 ? ""
            : $": {string.Join(", ", moves.Take(MostMovesListed))}{(moves.Count > MostMovesListed ? ", …" : "")}";
        var dropped = changes.Sum(change => change.MovedOut.Count(move => move.To is null)) is > 0 and var count
            ? $"{count} now left out, "
            : "";
        return $"{changes.Sum(change => change.Added.Length)} added, {changes.Sum(change => change.Cancelled.Length)} cancelled, {dropped}"
            + $"{moves.Count} moved to another vehicle{listed}";
    }
}
