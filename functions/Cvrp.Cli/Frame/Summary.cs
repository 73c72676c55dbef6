using System.Text;
using Cvrp.Formats;

namespace Cvrp.Cli;

/// <summary>The few lines that a person reads after a run.</summary>
internal static class Summary
{
    private const int MostRoutesListed = 12;
    private const int WidestRoute = 90;

    public static string Of(Plan plan, Instance instance, IReadOnlyList<string> written, Plan? unbalanced = null)
    {
        StringBuilder text = new();
        var stops = Figures.Count(instance.FirstExtraLoad - 1, "stop");
        var depots = instance.Depots.Count > 1 ? $"{instance.Depots.Count} depots, " : "";
        Line("Instance", $"{plan.Name}: {stops}, {depots}{Figures.Vehicles(instance)}");
        if (ReadingLine.Of(instance) is { Length: > 0 } reading)
        {
            Line("Read as", reading);
        }

        Line("Cost", $"{Figures.Cost(plan.Cost)} in {Figures.Count(plan.Routes.Count, "route")}");
        if (plan is { LowerBound: { } bound, Gap: { } gap })
        {
            var proved = $"gap at most {Figures.Gap(gap)}: no plan costs less than {Figures.Bound(bound)}";
            Line("Quality", gap == 0 ? "proved optimal" : proved);
        }
        else if (plan.Guarantee.Ratio is { } ratio)
        {
            Line("Guarantee", $"at most {Figures.Ratio(ratio)} times the least possible cost");
        }

        if (FirstPlan(plan) is { } first)
        {
            Line("First plan", first);
        }

        foreach (var (label, value) in FleetSummary.Of(plan, instance, unbalanced))
        {
            Line(label, value);
        }

        if (written.Count > 0)
        {
            Line("Written", string.Join(", ", written));
            return text.ToString();
        }

        foreach (var (index, route) in plan.Routes.Take(MostRoutesListed).Index())
        {
            var totals = $"load {Figures.Amount(route.Load)}, cost {Figures.Cost(route.Cost)}";
            Line($"Route {index + 1}", $"{Day(route, instance)}{totals}: {Stops(route)}");
        }

        if (plan.Routes.Count > MostRoutesListed || plan.Routes.Any(route => Listed(route) < route.Stops.Count))
        {
            Line("", "For the whole plan, add --out plan.html, --out sheets.xlsx or --json.");
        }

        return text.ToString();

        void Line(string label, string value) => text.Append(label.PadRight(11)).AppendLine(UserText.Printable(value));
    }

    private static string? FirstPlan(Plan plan)
    {
        if (plan.Candidates.Max(candidate => candidate.Epsilon) is not { } epsilon
            || plan.Candidates.Where(candidate => candidate.Cost is not null).MinBy(candidate => candidate.Cost) is not { } best)
        {
            return null;
        }

        var spacing = Math.Abs((1 / epsilon) - Math.Round(1 / epsilon)) < 1e-6 ? $"1/{Math.Round(1 / epsilon)}" : Figures.Cost(epsilon);
        var guesses = Figures.Count(int.CreateSaturating(plan.Candidates.Sum(candidate => candidate.Tried ?? 0)), "guess", "guesses");
        return $"{Figures.Cost(best.Cost!.Value)} by {AlgorithmNames.Of(best.Algorithm)}; {guesses} down to ε = {spacing}";
    }

    private static string Day(Route route, Instance instance) =>
        (route.Vehicle is { } vehicle ? $"vehicle {vehicle}, " : "") + (route.Times is not { } times ? ""
            : $"{Time(instance, times.Departure)} to {Time(instance, times.End)}, ");

    private static string Time(Instance instance, double time) => TimeFigures.Text(TimeFigures.Time(instance, time));

    private static string Stops(Route route) =>
        string.Join(", ", route.Stops.Take(Listed(route))) + (
            route.Stops.Count - Listed(route) is > 0 and var rest ? $" and {rest} more" : "");

    private static int Listed(Route route)
    {
        var width = 0;
        return Math.Max(1, route.Stops.TakeWhile(id => (width += id.Length + 2) <= WidestRoute).Count());
    }
}
