using System.CommandLine;
using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Cvrp.Testing;

namespace Cvrp.Benchmarks;

/// <summary>What a change of a job moves, costs and takes, from a running <c>cvrp serve</c> with its defaults.</summary>
internal static class ChangesBenchmark
{
    private const int Stops = 300;
    private const int Orders = 5;

    private static readonly int[] Capacities = [60, 100, 150, 300];

    public static Command Create()
    {
        Option<int> days = new("--days") { Description = "How many random days, half with windows.", DefaultValueFactory = _ => 8 };
        Option<int> seconds = new("--seconds") { Description = "For the first plan and the free re-plan.", DefaultValueFactory = _ => 3 };
        Command command = new("changes", $"Adds {Orders} orders to a job of {Stops} and cancels {Orders}, beside a free re-plan.")
        {
            days,
            seconds,
        };
        command.SetAction((parsed, _) => RunAsync(parsed.GetValue(days), parsed.GetValue(seconds)));
        return command;
    }

    private static async Task RunAsync(int days, int seconds)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "cvrp.dll"), "serve", "--port", "0"]);
        start.Environment.Keys.Where(name => name.StartsWith("CVRP", StringComparison.OrdinalIgnoreCase)).ToList()
            .ForEach(name => start.Environment.Remove(name));
        await using var server = new ChildProcess(start);
        var api = await server.PrintsAsync("Listening at ") ? server.Output.Split(' ')[2] : throw new IOException(server.Errors);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        Console.WriteLine("| Vehicles | Windows | Other stops moved | By a free re-plan | Cost above it | Seconds |");
        Console.WriteLine("|--:|---|--:|--:|--:|--:|");
        for (var day = 0; day < days; day++)
        {
            var (random, hasWindows) = (new Random(day), day / Capacities.Length % 2 == 1);
            var (id, first) = await SolveAsync($"{api}/jobs?time-limit={seconds}", new
            {
                capacity = Capacities[day % Capacities.Length],
                depot = new { id = "depot", x = 500, y = 500 },
                stops = Enumerable.Range(0, Stops).Select(Order).ToArray(),
            });
            var add = Enumerable.Range(Stops, Orders).Select(Order).ToArray();
            var cancel = Enumerable.Range(0, Orders).Select(number => $"{number}").ToArray();

            var clock = Stopwatch.StartNew();
            var (_, changed) = await SolveAsync($"{api}/jobs/{id}/changes", new { add, cancel });
            clock.Stop();

            var (_, free) = await SolveAsync($"{api}/jobs/{id}/changes?move-cost=0&time-limit={seconds}&no-bound", new { add, cancel });
            Console.WriteLine(
                $"| {first["routes"]!.AsArray().Count} | {(hasWindows ? "yes" : "no")} | {Moved(first, changed)} | {Moved(first, free)} "
                + $"| {((double)changed["cost"]! / (double)free["cost"]!) - 1:0.00%} | {clock.Elapsed.TotalSeconds:0.00} |");

            object Order(int number)
            {
                var (x, y, demand, opens) = (random.Next(1000), random.Next(1000), random.Next(1, 16), random.Next(0, 3000));
                return hasWindows
                    ? new { id = $"{number}", x, y, demand, service = 20, window = new[] { opens, opens + 1000 } }
                    : new { id = $"{number}", x, y, demand };
            }
        }

        async Task<(string Id, JsonNode Plan)> SolveAsync(string url, object body)
        {
            using var accepted = await http.PostAsJsonAsync(url, body);
            var job = JsonNode.Parse(await accepted.EnsureSuccessStatusCode().Content.ReadAsStringAsync())!;
            while (job["ended"] is null)
            {
                await Task.Delay(20);
                job = JsonNode.Parse(await http.GetStringAsync((string)job["statusUrl"]!))!;
            }

            return ((string)job["id"]!, JsonNode.Parse(await http.GetStringAsync((string)job["planUrl"]!))!);
        }
    }

    // From the routes, and not from what the plan says of its changes.
    private static int Moved(JsonNode before, JsonNode after)
    {
        var had = VehiclesOf(before);
        return VehiclesOf(after).Count(stop => had.GetValueOrDefault(stop.Key, stop.Value) != stop.Value);

        static Dictionary<string, string> VehiclesOf(JsonNode plan) => plan["routes"]!.AsArray()
            .SelectMany((route, index) => route!["stops"]!.AsArray().Select(stop => ($"{stop}", $"{route["vehicle"] ?? index + 1}")))
            .ToDictionary();
    }
}
