using System.Runtime.CompilerServices;

namespace Cvrp.Search;

/// <summary>Ruin and recreate under simulated annealing, on one part of a plan.</summary>
internal sealed class Annealer : IDisposable
{
    /// <summary>The moves between two looks at the clock, the temperature and the penalties.</summary>
    public const int Batch = 128;

    private readonly SearchSpace space;
    private readonly FastRandom random;
    private readonly int[] clients;
    private readonly WorkingRoutes routes;
    private readonly Ruin ruin;
    private readonly Recreate recreate;
    private readonly BestRoutes best;
    private readonly double over = Tune.Get("over", 0.6);
    private readonly double overShare = Tune.Get("overShare", 0);
    private readonly double step = 1 + Tune.Get("step", 0.01);

    public Annealer(SearchSpace space, Part part, Penalties penalties, FastRandom random)
    {
        (this.space, this.random) = (space, random);
        clients = [.. part.Routes.SelectMany(route => route)];
        routes = new(space, part.Routes, part.SpareVehicles) { LoadPenalty = penalties.Load * space.LoadPrice, LengthPenalty = penalties.Length };
        ruin = new(space, routes, clients.Length, random);
        recreate = new(space, routes, clients.Length, random);
        best = new(space.Problem, routes);
        best.KeepIfBetter();
    }

    public static long Scans { get; set; }

    public static long Inserts { get; set; }

    public static long Accepted { get; set; }

    public static long Moves { get; set; }

    public Penalties Penalties => new(routes.LoadPenalty / space.LoadPrice, routes.LengthPenalty);

    public int[][] Current => [.. Enumerable.Range(0, routes.Count).Where(route => routes[route].Count > 0).Select(route => routes.Clients(route).ToArray())];

    /// <summary>The cheapest routes so far that keep the capacity and the length limit, if any did.</summary>
    public int[][]? Best => best.Routes;

    public WorkingRoutes Routes => routes;

    /// <summary>Tries a batch of moves, at a temperature in cost units.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int moves, double temperature, double progress)
    {
        var (overloaded, tooLong) = (0, 0);
        Moves += moves;
        for (var move = 0; move < moves; move++)
        {
            // Drawing the threshold first lets a hopeless move be abandoned half-way.
            var centre = clients[random.Below(clients.Length)];
            var threshold = -temperature * space.LocalSpacing[centre] * MathF.Log(random.Unit());
            if (recreate.TryInsertAll(ruin.Around(centre), threshold) && routes.Change != 0)
            {
                Accepted++;
                best.MarkChanged(routes.Touched);
                routes.Commit();
                best.KeepIfBetter();
            }
            else
            {
                routes.RollBack();
            }

            overloaded += routes.Overloaded;
            tooLong += routes.TooLong;
        }

        var allowed = over + (overShare * routes.Used * Math.Max(0, 1 - (progress / 0.9)));
        routes.LoadPenalty = Adjusted(routes.LoadPenalty, (double)overloaded / moves / allowed, space.LoadPrice);
        routes.LengthPenalty = Adjusted(routes.LengthPenalty, (double)tooLong / moves / allowed, 1);
    }

    public void Dispose()
    {
        Scans += recreate.Scans;
        Inserts += recreate.Inserts;
        routes.Dispose();
    }

    private double Adjusted(double penalty, double broken, double scale) =>
        Math.Clamp(penalty * Math.Pow(step, Math.Min(broken, 3) - 1), scale * 0.1, scale * 1e9);
}
