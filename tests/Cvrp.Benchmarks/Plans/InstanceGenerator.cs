using System.CommandLine;

namespace Cvrp.Benchmarks;

/// <summary>Writes an instance larger than any public one: towns of random size on a square, around a central depot.</summary>
internal static class InstanceGenerator
{
    private const int Side = 100_000;
    private const int ClientsPerTown = 500;

    public static Command Create()
    {
        Argument<int> clients = new("clients") { Description = "How many." };
        Argument<string> file = new("file") { Description = "The .vrp file to write." };
        Command command = new("generate", "Writes a seeded instance with demands from 1 to 30 and the capacity 500.") { clients, file };
        command.SetAction(parsed => File.WriteAllLines(parsed.GetRequiredValue(file), Lines(parsed.GetValue(clients))));
        return command;
    }

    private static IEnumerable<string> Lines(int clients)
    {
        Random random = new(1);
        var towns = Enumerable.Range(0, 1 + (clients / ClientsPerTown))
            .Select(_ => (X: random.Next(Side), Y: random.Next(Side), Size: random.Next(500, 5000))).ToList();
        var nodes = Enumerable.Range(2, clients);
        return
        [
            $"NAME : generated-{clients}", "TYPE : CVRP", $"DIMENSION : {clients + 1}", "EDGE_WEIGHT_TYPE : EUC_2D", "CAPACITY : 500",
            "NODE_COORD_SECTION", $"1 {Side / 2} {Side / 2}", .. nodes.Select(node => $"{node} {Place()}"),
            "DEMAND_SECTION", "1 0", .. nodes.Select(node => $"{node} {random.Next(1, 31)}"),
            "DEPOT_SECTION", "1", "-1", "EOF",
        ];

        string Place()
        {
            var town = towns[random.Next(towns.Count)];
            var (radius, angle) = (-town.Size * Math.Log(1 - random.NextDouble()), Math.Tau * random.NextDouble());
            return $"{(int)(town.X + (radius * Math.Cos(angle)))} {(int)(town.Y + (radius * Math.Sin(angle)))}";
        }
    }
}
