using System.Runtime.CompilerServices;
using Cvrp.Rules;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>Ruin and recreate under simulated annealing, on one part of a plan.</summary>
internal sealed class Annealer<TLanes> : IDisposable
    where TLanes : struct, ILanes<TLanes>
{
    // The moves between two looks at the clock, the temperature and the prices.
    private const int Batch = 128;

    private const int SettlingMoves = 1000;
    private const double SettlingGrowth = 1.025;

    private readonly SearchSpace space;
    private readonly FastRandom random;
    private readonly int[] clients;
    private readonly WorkingRoutes<TLanes> routes;
    private readonly Candidates<TLanes> candidates;
    private readonly Ruin<TLanes> ruin;
    private readonly IRecreate recreate;
    private readonly Exchange<TLanes>? exchange;
    private readonly BestRoutes<TLanes> best;
    private readonly Tolerance tolerance;
    private Penalties penalties;

    public Annealer(SearchSpace space, Part part, Penalties penalties, Tolerance tolerance, FastRandom random)
    {
        (this.space, this.penalties, this.tolerance, this.random, clients) = (space, penalties, tolerance, random, part.Clients);
        routes = new(space, space.LegsFor(part.Routes), part);
        candidates = new(space, routes, clients, random);
        var ruled = space.Fleet is null ? null : new RuledRoutes<TLanes>(space, routes, part, penalties.Absences);
        ruin = new(space, routes, ruled, clients.Length - part.Absent.Length, random);
        if (ruled is null)
        {
            var places = new Places<TLanes>(space, routes, candidates, random);
            recreate = new Recreate<TLanes>(space, routes, candidates, places, random);

            // With exact legs, a route keeps none to tell what a client costs it.
            exchange = routes.Legs.Source == LegSource.Exact ? null : new(space, routes, places);
        }
        else
        {
            recreate = new FleetRecreate<TLanes>(space, ruled, candidates, random);
        }

        best = new(space.Problem, routes);
        best.KeepIfBetter(recreate.Score);
    }

    /// <summary>The best routes so far that keep every rule, or null.</summary>
    public Duty[]? Best => best.Routes;

    /// <summary>The routes and prices as they stand.</summary>
    public Chain Current => new(routes.ToDuties(), penalties with { Absences = recreate.Absences });

    /// <summary>Anneals through a stretch of a cooling, in so many moves or else until the deadline.</summary>
    public void Run(Cooling cooling, long? moves, Deadline end)
    {
        var (seconds, before) = (end.SecondsLeft, cooling.From);
        for (var done = 0L; !(done >= moves) && end.SecondsLeft is > 0 and var left; done += Batch)
        {
            var progress = cooling.ProgressAt((double)done / moves ?? 1 - (left / seconds));
            Charge(1);
            best.MarkChanged(recreate.Adapt(cooling, progress, tolerance.HasPlan));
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
            TryMove(routes.Clients(route)[random.Below(routes[route].Count)], 0);
        }
    }

    public void Dispose()
    {
        candidates.Dispose();
        routes.Dispose();
    }

    [MethodImpl(Hot)]
    private void RunBatch(int moves, double temperature, double progress, double elapsed)
    {
        var (overloaded, tooLong) = (0.0, 0.0);
        for (var move = 0; move < moves; move++)
        {
            // Drawing the threshold first lets a hopeless move be abandoned half-way.
            var centre = recreate.Centre(clients[random.Below(clients.Length)]);
            TryMove(centre, temperature * space.Heat[centre] * random.Exponential());
            if (exchange is not null)
            {
                var client = clients[random.Below(clients.Length)];
                Conclude(exchange.Try(client, temperature * space.Heat[client] * random.Exponential()));
            }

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
    private void TryMove(int centre, double threshold) => Conclude(recreate.TryInsertAll(centre, ruin.Around(centre), threshold));

    [MethodImpl(Hot)]
    private void Conclude(bool isAccepted)
    {
        if (!isAccepted)
        {
            recreate.RollBack();
            return;
        }

        best.MarkChanged(routes.Touched);
        recreate.Commit();
        best.KeepIfBetter(recreate.Score);
    }
}

/// <summary>The second half of a move, and the bookkeeping that differs between plain routes and routes with rules.</summary>
internal interface IRecreate
{
    /// <summary>At the last commit.</summary>
    Score Score { get; }

    /// <inheritdoc cref="Penalties.Absences"/>
    Absence[]? Absences { get; }

    /// <summary>The client to ruin around, given a random one.</summary>
    int Centre(int drawn);

    /// <summary>False as soon as the move's change would pass the threshold, or if it changes nothing.</summary>
    bool TryInsertAll(int centre, ReadOnlySpan<int> removed, double threshold);

    void Commit();

    void RollBack();

    /// <summary>Comes before each batch of moves. Gives the routes that it has changed.</summary>
    ReadOnlySpan<int> Adapt(Cooling cooling, double progress, bool hasPlan);
}
