using System.CommandLine;
using Cvrp.Formats;

namespace Cvrp.Benchmarks;

/// <summary>Writes seeded instances of shapes that no public set has, as JSON.</summary>
internal static class InstanceGenerator
{
    private const int Side = 100_000;
    private const int ClientsPerTown = 500;
    private const int Hour = 3600;

    /// <summary>The kinds of instance.</summary>
    public enum Shape
    {
        /// <summary>Towns of random size around a central depot, with demands from 1 to 30 and the capacity 500.</summary>
        Towns,

        /// <summary>The same towns in metres, with windows of two to four hours and five kinds of vehicle.</summary>
        Day,

        /// <summary>Evenly spread, with demands from a fifth to two thirds of a vehicle.</summary>
        ShortRoutes,

        /// <summary>Evenly spread, and only the length of a route binds.</summary>
        Length,
    }

    public static Command Create()
    {
        Argument<int> clients = new("clients") { Description = "How many." };
        Argument<string> file = new("file") { Description = "The .json file to write." };
        Option<Shape> shape = new("--shape") { Description = "The kind of instance." };
        Command command = new("generate", "Writes an instance. The number of clients is also its seed.") { clients, file, shape };
        command.SetAction(parsed =>
        {
            using var stream = File.Create(parsed.GetRequiredValue(file));
            JsonInstanceWriter.Write(stream, Of(parsed.GetValue(shape), parsed.GetValue(clients)));
        });
        return command;
    }

    private static Instance Of(Shape shape, int clients)
    {
        Random random = new(clients);
        var towns = Enumerable.Range(0, 1 + (clients / ClientsPerTown))
            .Select(_ => (X: random.Next(Side), Y: random.Next(Side), Size: random.Next(500, 5000))).ToList();
        var (depot, ids) = (new Stop("depot", 0, Location.FromXY(Side / 2, Side / 2)), Enumerable.Range(1, clients).Select(id => $"{id}"));
        return shape switch
        {
            Shape.Towns => new(depot, ids.Select(InTown), 500),
            Shape.ShortRoutes => new(depot, ids.Select(id => Anywhere(id, random.Next(60, 201))), 300),
            Shape.Length => new(depot, ids.Select(id => Anywhere(id, 1)), clients) { Fleet = new() { MaxRouteLength = 2 * Side } },
            _ => new([depot], ids.Select(id => WithWindow(InTown(id))), Enumerable.Range(1, 5).Select(Kind), null),
        };

        Stop Anywhere(string id, int demand) => new(id, demand, Location.FromXY(random.Next(Side), random.Next(Side)));

        Stop InTown(string id)
        {
            var town = towns[random.Next(towns.Count)];
            var (radius, angle) = (-town.Size * Math.Log(1 - random.NextDouble()), Math.Tau * random.NextDouble());
            var (x, y) = (town.X + (radius * Math.Cos(angle)), town.Y + (radius * Math.Sin(angle)));
            return new(id, random.Next(1, 31), Location.FromXY((int)x, (int)y));
        }

        Stop WithWindow(Stop stop)
        {
            var opens = random.Next(8, 15) * Hour;
            return stop with { Windows = [new(opens, opens + (random.Next(2, 5) * Hour))], Service = 300 };
        }

        VehicleKind Kind(int size) => new($"size-{size}", 100 + (100 * size))
        {
            Count = 2 + (clients / 80),
            FixedCost = 20_000 + (5_000 * size),
            DistanceCost = 0.8 + (0.1 * size),
            Speed = 17 - size,
            Shift = new(5 * Hour, 21 * Hour),
        };
    }
}
