using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>
/// The search after its first cooling. A plan's faults are scattered, and a cooling of the whole mends as many as it makes. So a
/// few near routes at a time are melted and cooled again, and each piece of the result is kept on its own merits.
/// </summary>
internal sealed class Regions<TLanes>(SearchSpace space, FastRandom random)
    where TLanes : struct, ILanes<TLanes>
{
    /// <summary>Cools regions of a part, in so many moves or else until the deadline, and gives the part's routes.</summary>
    /// <param name="part">Its routes must keep every rule.</param>
    /// <param name="budget">The moves, or an estimate if the clock decides.</param>
    /// <param name="end">When to stop.</param>
    /// <param name="movesEach">For each client of a region.</param>
    /// <param name="slack">The mean of what a piece may lose.</param>
    public Duty[] Improve(Part part, MoveBudget budget, Deadline end, double movesEach, double slack)
    {
        var clients = part.Clients;
        for (var left = budget.Moves; left >= 1 && !end.HasPassed;)
        {
            // A region takes what is left rather than leave too little for another.
            var size = Math.Min(Tuning.RegionClients * Math.Pow(Tuning.RegionSpread, (2 * random.Unit()) - 1), left / movesEach * 1.5);
            var region = part.Around(space, clients[random.Below(clients.Length)], size);
            var moves = region.Clients.Length * movesEach is var wanted && left < 1.5 * wanted ? left : Math.Ceiling(wanted);
            var perClient = moves / region.Clients.Length;
            using var annealer = new Annealer<TLanes>(
                space, region, Penalties.Initial, new(space, region.Clients.Length, 1, hasPlan: true, perClient), random);
            var cooling = new Cooling(Tuning.RegionStart, 1, perClient, IsFirst: false);
            annealer.Run(cooling, budget.IsCounted ? (long)moves : null, budget.IsCounted ? end : end.Share(moves / left));
            annealer.Settle();

            // The cooling may have passed through better routes than it ended with.
            var ended = Take(region, annealer.Current.Routes, slack);
            var routes = annealer.Best is { } best && !IsSame(best, region.Routes) ? Take(region.With(ended), best, 0) : ended;
            (part, left) = (part.With([.. part.Routes.Except(region.Routes), .. routes]), left - moves);
        }

        return part.Routes;
    }

    private static bool IsSame(Duty[] one, Duty[] other) =>
        one.Length == other.Length
            && one.Zip(other).All(pair => pair.First.Kind == pair.Second.Kind && pair.First.Nodes.SequenceEqual(pair.Second.Nodes));

    private Duty[] Take(Part region, Duty[] offered, double slack) => Patch.Apply(
        space.Problem,
        region.Routes,
        Patch.Between(space.Problem, region.Routes, offered, region.OtherDays)
            .FindAll(patch => patch.IsWithin(slack * random.Exponential())),
        region.Spare);
}

/// <summary>The moves that some work may take.</summary>
/// <param name="Moves">How many.</param>
/// <param name="IsCounted">False if that is an estimate, and the clock decides.</param>
internal readonly record struct MoveBudget(double Moves, bool IsCounted);
