using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>One thread's or activity's work in a round. The width changes nothing but its speed.</summary>
internal sealed class Slice(SearchSpace space, long seed, SearchState state, Round round, int slice, Deadline deadline)
    : IVectorWork<SliceResult>
{
    private readonly Problem problem = space.Problem;
    private readonly Deadline end = round.Iterations is null ? deadline.Within(round.Seconds) : deadline;

    public SliceResult Run<TLanes>()
        where TLanes : struct, ILanes<TLanes>
    {
        var (isCooling, layout) = (round.From < state.CoolingTo, state.LayoutOf(round, problem.Clients));
        var chain = state.Chains[layout.TeamOf(slice) % state.Chains.Length];
        var parts = Part.Whole(problem, chain.Routes).Divide(space, layout.PartCount(slice), new(seed, round.Index, layout.TeamOf(slice)))
            .Where((_, part) => layout.Owns(slice, part)).ToList();
        var (clientsLeft, movesLeft) = (parts.Sum(part => part.Clients.Length), round.Iterations ?? round.Seconds * space.MovesPerSecond);
        var perClient = round.Effort(space.MovesPerSecond) / problem.Clients;
        var (results, patches) = (new List<PartResult>(), new List<Patch>());
        foreach (var (index, part) in parts.Index())
        {
            var share = (double)part.Clients.Length / clientsLeft;
            var budget = new MoveBudget(Math.Floor(movesLeft * share), round.Iterations is not null);
            var (partEnd, random) = (budget.IsCounted ? end : end.Share(share), new FastRandom(seed, round.Index, slice, index));
            if (isCooling)
            {
                results.Add(Cool<TLanes>(part, chain.Penalties, perClient / layout.Teams, budget, partEnd, random));
            }
            else
            {
                var movesEach = Tuning.RegionMoves * Math.Pow(Math.Max(1, perClient / 20_000), Tuning.RegionGrowth);
                var slack = Tuning.RegionSlack * space.MeanHeat * (1 - round.To) / (1 - state.CoolingTo);
                var routes = new Regions<TLanes>(space, random).Improve(part, budget, partEnd, movesEach, slack);
                patches.AddRange(Patch.Between(problem, part.Routes, routes, part.OtherDays));
            }

            (clientsLeft, movesLeft) = (clientsLeft - part.Clients.Length, movesLeft - budget.Moves);
        }

        return new([.. results]) { Patches = isCooling ? null : [.. patches] };
    }

    private PartResult Cool<TLanes>(
        Part part, Penalties penalties, double perClient, MoveBudget budget, Deadline partEnd, FastRandom random)
        where TLanes : struct, ILanes<TLanes>
    {
        var (isLast, length, skipped) =
            (round.To >= state.CoolingTo, state.CoolingTo - state.CoolingFrom, state.IsWarm ? Tuning.WarmStart : 0);
        var cooling = new Cooling(Progress(round.From), isLast ? 1 : Progress(round.To), perClient * length, IsFirst: true);
        var tolerance = new Tolerance(
            space, problem.Clients, (double)part.Clients.Length / problem.Clients, state.Best is not null, cooling.MovesPerClient);
        using var annealer = new Annealer<TLanes>(space, part, penalties, tolerance, random);
        annealer.Run(cooling, budget.IsCounted ? (long)budget.Moves : null, partEnd);
        var reached = annealer.Current;

        // The chain goes on from its unsettled routes, but every round should offer a plan.
        if (annealer.Best is null || isLast || deadline.HasPassed)
        {
            annealer.Settle();
        }

        return new(reached, annealer.Best);

        double Progress(double at) => skipped + ((1 - skipped) * (at - state.CoolingFrom) / length);
    }
}
