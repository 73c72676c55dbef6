using System.Text;
using Cvrp.Formats;

namespace Cvrp.Cli;

/// <summary>The few lines that a person reads after a run.</summary>
internal static class Summary
{
    private const int MostRoutesListed = 12;
    private const int WidestRoute = 90;

    public static string Of(Plan plan, Instance instance, IReadOnlyList<string> written)
    {
        StringBuilder text = new();
        var stops = Figures.Count(instance.FirstExtraLoad - 1, "stop");
        Line("Instance", $"{plan.Name}: {stops}, capacity {Figures.Amount(instance.Capacity)}");
        Line("Read as", ReadingLine.Of(instance));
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

        if (written.Count > 0)
        {
            Line("Written", string.Join(", ", written));
            return text.ToString();
        }

        foreach (var (index, route) in plan.Routes.Take(MostRoutesListed).Index())
        {
            Line($"Route {index + 1}", $"load {Figures.Amount(route.Load)}, cost {Figures.Cost(route.Cost)}: {Stops(route)}");
        }

        if (plan.Routes.Count > MostRoutesListed || plan.Routes.Any(route => Listed(route) < route.Stops.Count))
        {
            Line("", "For the whole plan, add --out plan.html, --out sheets.xlsx or --json.");
        }

        return text.ToString();

        void Line(string label, string value) => text.Append(label.PadRight(11)).AppendLine(UserText.Printable(value));
    }

    private static string Stops(Route route) =>
        string.Join(", ", route.Stops.Take(Listed(route))) + (
            route.Stops.Count - Listed(route) is > 0 and var rest ? $" and {rest} more" : "");

    private static int Listed(Route route)
    {
        var width = 0;
        return Math.Max(1, route.Stops.TakeWhile(id => (width += id.Length + 2) <= WidestRoute).Count());
    }
}
