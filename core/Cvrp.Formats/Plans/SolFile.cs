using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Cvrp.Formats;

/// <summary>
/// CVRPLIB's solution format. It numbers the places from 0 in the instance's order, the depots first. Under rules, route k is that
/// of the fleet's k-th vehicle, and a depot within a route is a reload.
/// </summary>
internal static partial class SolFile
{
    public static void Write(Stream stream, Plan plan, Instance instance)
    {
        using StreamWriter writer = new(stream, leaveOpen: true);
        var (numbers, last) = (new VehicleNumbers(instance), 0L);
        var routes = plan.Routes.Select((route, index) => (Number: numbers.Of(route.Vehicle) ?? index + 1, route.Stops));
        foreach (var (number, stops) in instance.IsPlain ? routes : routes.OrderBy(route => route.Number))
        {
            // Some readers tell the vehicle by counting the lines.
            while (++last < number && number <= Limits.Kinds)
            {
                writer.Write($"Route #{last}:\n");
            }

            writer.Write($"Route #{last = number}: {string.Join(' ', stops.Select(id => instance.PlaceOf(instance.NodeOf(id))))}\n");
        }

        writer.Write(string.Create(CultureInfo.InvariantCulture, $"Cost {plan.Cost}\n"));
    }

    public static StatedPlan Read(SourceText source, Instance instance)
    {
        Faults faults = new(source.File, line => $"line {line}");
        List<int[]> routes = [];
        List<long?> numbers = [];
        string? cost = null;
        using StringReader reader = new(Encoding.UTF8.GetString(source.Span));
        for (var number = 1; reader.ReadLine() is { } line; number++)
        {
            if (RouteLine().Match(line) is { Success: true } route)
            {
                routes.Add(ReadClients(line[route.Length..], cause => faults.Add(number, cause)));
                numbers.Add(long.TryParse(route.Groups[1].ValueSpan, out var vehicle) ? vehicle : null);
            }
            else if (CostLine().Match(line) is { Success: true } total)
            {
                cost = line[total.Length..].TrimEnd(' ', '\t', ';', ',', '"', '\u00a0');
                if (NumberSpelling.Read(cost, DecimalMarks.Point, out decimal _) is { } cause)
                {
                    faults.Add(number, $"the cost {UserText.Quote(cost)} {cause}");
                }
            }
            else if (routes.Count > 0 && cost is null && line.TrimStart() is [>= '0' and <= '9', ..])
            {
                // An editor has wrapped a long route.
                routes[^1] = [.. routes[^1], .. ReadClients(line, cause => faults.Add(number, cause))];
            }
        }

        faults.ThrowIfAny();
        return routes.Count == 0 && cost is null
            ? throw source.File.Fault("this is neither a JSON plan nor a .sol file with lines such as 'Route #1: 3 1 2'")
            : new(WithVehicles(IdsOf(routes, instance), numbers, instance), cost is null ? null : CostOf(cost));
    }

    // No solver groups a cost's digits, so 1,250 has a decimal comma.
    private static decimal CostOf(string text)
    {
        _ = NumberSpelling.Read(text, text.Contains(',') ? DecimalMarks.Comma : DecimalMarks.Point, out decimal cost);
        return cost;
    }

    private static int[] ReadClients(string text, Action<string> report)
    {
        var words = text.Split('#')[0].Split([' ', '\t', ',', ';', '"', '\u00a0'], StringSplitOptions.RemoveEmptyEntries);
        var clients = new int[words.Length];
        for (var index = 0; index < words.Length; index++)
        {
            if (!int.TryParse(words[index], NumberStyles.None, CultureInfo.InvariantCulture, out clients[index]))
            {
                report($"{UserText.Quote(words[index])} is not a client's number");
            }
        }

        return clients;
    }

    /// <summary>Also reads two other customs: routes that start and end with their depot, and clients counted from 0.</summary>
    private static string[][] IdsOf(List<int[]> routes, Instance instance)
    {
        var (depots, clients) = (instance.Depots.Count, instance.FirstExtraLoad - 1);
        var numbers = routes.SelectMany(route => route);
        var mayReload = instance.Kinds.Any(kind => kind.ReloadDepots.Count > 0);
        var shift = depots == 1 && !mayReload && numbers.Count(number => number == 0) == 1 && numbers.Max() < clients ? 1 : 0;
        return [.. routes.Select(route => Array.ConvertAll(shift == 1 ? route : WithoutEnds(route), IdOf))];

        int[] WithoutEnds(int[] route) => route.AsSpan().IndexOfAnyExceptInRange(0, depots - 1) is >= 0 and var first
            ? route[first..(route.AsSpan().LastIndexOfAnyExceptInRange(0, depots - 1) + 1)]
            : [];

        string IdOf(int number) =>
            number + shift < depots ? instance.Depots[number].Id
            : number + shift - depots < clients ? instance.Stops[number + shift - depots].Id
            : $"client {number}";
    }

    /// <summary>Routes that are counted from 0 are read too. Without a number each, they name no vehicles.</summary>
    private static StopList[] WithVehicles(string[][] routes, List<long?> numbers, Instance instance)
    {
        var fleet = instance.IsPlain || numbers.Contains(null) ? null : new VehicleNumbers(instance);
        var shift = numbers.Contains(0) ? 1 : 0;
        return [.. routes.Select((route, index) => new StopList(fleet?.NameOf(numbers[index]!.Value + shift), route))];
    }

    [GeneratedRegex(@"^[\s""]*route(?>[\s;#]*)([0-9]*)[\s;]*:", RegexOptions.IgnoreCase)]
    private static partial Regex RouteLine();

    [GeneratedRegex(@"^[\s""]*(total\s+)?cost[\s;:=""]+", RegexOptions.IgnoreCase)]
    private static partial Regex CostLine();
}
