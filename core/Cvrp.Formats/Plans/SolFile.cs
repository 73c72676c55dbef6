using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Cvrp.Formats;

/// <summary>CVRPLIB's solution format. It numbers the clients from 1 in the instance's order, leaving out the depot.</summary>
internal static partial class SolFile
{
    public static void Write(Stream stream, Plan plan, Instance instance)
    {
        using StreamWriter writer = new(stream, leaveOpen: true);
        foreach (var (index, route) in plan.Routes.Index())
        {
            writer.Write($"Route #{index + 1}: {string.Join(' ', route.Stops.Select(instance.NodeOf))}\n");
        }

        writer.Write(string.Create(CultureInfo.InvariantCulture, $"Cost {plan.Cost}\n"));
    }

    public static StatedPlan Read(SourceText source, Instance instance)
    {
        Faults faults = new(source.File, line => $"line {line}");
        List<int[]> routes = [];
        string? cost = null;
        using StringReader reader = new(Encoding.UTF8.GetString(source.Span));
        for (var number = 1; reader.ReadLine() is { } line; number++)
        {
            if (RouteLine().Match(line) is { Success: true } route)
            {
                routes.Add(ReadClients(line[route.Length..], cause => faults.Add(number, cause)));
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
            : new(IdsOf(routes, instance), cost is null ? null : CostOf(cost));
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

    /// <summary>Also reads two other customs: routes that start and end with 0 for the depot, and clients counted from 0.</summary>
    private static string[][] IdsOf(List<int[]> routes, Instance instance)
    {
        var clients = instance.FirstExtraLoad - 1;
        var numbers = routes.SelectMany(route => route);
        var shift = numbers.Count(number => number == 0) == 1 && numbers.Max() < clients ? 1 : 0;
        return [.. routes.Select(route => Array.ConvertAll(shift == 1 ? route : route.AsSpan().Trim(0).ToArray(), IdOf))];

        string IdOf(int number) => number + shift <= clients ? instance[number + shift].Id : $"client {number}";
    }

    [GeneratedRegex(@"^[\s""]*route(?>[\s;#]*)[0-9]*[\s;]*:", RegexOptions.IgnoreCase)]
    private static partial Regex RouteLine();

    [GeneratedRegex(@"^[\s""]*(total\s+)?cost[\s;:=""]+", RegexOptions.IgnoreCase)]
    private static partial Regex CostLine();
}
