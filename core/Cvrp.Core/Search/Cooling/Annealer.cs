using System.Runtime.CompilerServices;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>Ruin and recreate under simulated annealing, on one part of a plan.</summary>
internal sealed class Annealer<TLanes> : IDisposable
    where TLanes : struct, ILanes<TLanes>
{
    // The moves between two looks at the clock, the temperature and the penalties.
    private const int Batch = 128;

    // Routes from this far into a cooling, and this share of them, go to the pool.
    private const double PoolFrom = 0.3;
    private const float PoolRate = 0.15f;

    private const int SettlingMoves = 1000;
    private const double SettlingGrowth = 1.025;

    private readonly SearchSpace space;
    private readonly FastRandom random;
    private readonly RoutePool? pool;
    private readonly int[] clients;
    private readonly WorkingRoutes<TLanes> routes;
    private readonly NearRoutes near;
    private readonly Ruin<TLanes> ruin;
    private readonly Recreate<TLanes> recreate;
    private readonly BestRoutes<TLanes> best;
    private readonly Tolerance tolerance;
    private Penalties penalties;

    public Annealer(SearchSpace space, Part part, Penalties penalties, Tolerance tolerance, RoutePool? pool, FastRandom random)
    {
        (this.space, this.penalties, this.tolerance, this.pool, this.random) = (space, penalties, tolerance, pool, random);
        clients = [.. part.Routes.SelectMany(route => route)];
        routes = new(space, space.LegsFor(part.Routes), part.Routes, part.SpareVehicles);
        ruin = new(space, routes, clients.Length, random);
        near = new(space, routes.RouteOf, routes.Count, clients);
        recreate = new(space, routes, near, random);
        best = new(space.Problem, routes);
        best.KeepIfBetter();
    }

    /// <summary>The cheapest routes so far that keep every limit, or null.</summary>
    public int[][]? Best => best.Routes;

    /// <summary>The routes and prices as they stand.</summary>
    public Chain Current
    {
        get
        {
            var used = Enumerable.Range(0, routes.Count).Where(route => routes[route].Count > 0);
            return new([.. used.Select(route => routes.Clients(route).ToArray())], penalties);
        }
    }

    /// <summary>Anneals through a round's stretch of the cooling, in so many moves or else until the deadline.</summary>
    public void Run(Cooling cooling, long? moves, Deadline end)
    {
        var (seconds, before) = (end.SecondsLeft, cooling.ProgressAt(0));
        for (var done = 0L; !(done >= moves) && end.SecondsLeft is > 0 and var left; done += Batch)
        {
            var progress = cooling.ProgressAt((double)done / moves ?? 1 - (left / seconds));
            RunBatch((int)Math.Min(Batch, moves - done ?? Batch), cooling.TemperatureAt(progress), progress, progress - before);
            before = progress;
        }
    }

    /// <summary>Ruins only routes that break a limit, at ever higher penalties, until none does or it seems hopeless.</summary>
    public void Settle()
    {
        for (var (move, route) = (0, 0); move < SettlingMoves && routes.Overloaded + routes.TooLong > 0; move++)
        {
            do
            {
                route = (route + 1) % routes.Count;
            }
            while (!routes.BreaksLimit(route));

            Charge(Math.Pow(SettlingGrowth, move));
            TryMove(routes.Clients(route)[random.Below(routes[route].Count)], 0, isPooling: false);
        }
    }

    public void Dispose()
    {
        near.Dispose();
        routes.Dispose();
    }

    [MethodImpl(Hot)]
    private void RunBatch(int moves, double temperature, double progress, double elapsed)
    {
        var (overloaded, tooLong) = (0.0, 0.0);
        Charge(1);
        for (var move = 0; move < moves; move++)
        {
            // Drawing the threshold first lets a hopeless move be abandoned half-way.
            var centre = clients[random.Below(clients.Length)];
            TryMove(centre, -temperature * space.Heat[centre] * MathF.Log(random.Unit()), progress > PoolFrom);
            overloaded += routes.Overloaded;
            tooLong += routes.TooLong;
        }

        penalties = penalties.Adjusted(
            tolerance.AllowsOverload ? tolerance.Excess(overloaded / moves, routes.Used, progress) : 1,
            tolerance.AllowsOverlength ? tolerance.Excess(tooLong / moves, routes.Used, progress) : 1,
            elapsed);
    }

    private void Charge(double factor) => routes.Charge(
        tolerance.AllowsOverload ? factor * penalties.Load * routes.MeanCost / space.Problem.Capacity : space.Prohibitive,
        tolerance.AllowsOverlength ? factor * penalties.Length : space.Prohibitive / space.Spacing);

    [MethodImpl(Hot)]
    private void TryMove(int centre, double threshold, bool isPooling)
    {
        // Most moves without a change in cost have put everything back where it was.
        if (!recreate.TryInsertAll(ruin.Around(centre), threshold) || routes.Change == 0)
        {
            routes.RollBack();
            return;
        }

        if (isPooling && pool is not null && random.Unit() < PoolRate)
        {
            foreach (var route in routes.Touched)
            {
                if (routes[route].Count > 0 && !routes.BreaksLimit(route))
                {
                    pool.Add(routes.Clients(route), routes[route].Driven + routes.VehicleCost);
                }
            }
        }

        best.MarkChanged(routes.Touched);
        routes.Commit();
        best.KeepIfBetter();
    }
}
