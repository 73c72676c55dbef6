namespace Cvrp.Search;

/// <summary>All that one round of the search hands to the next.</summary>
/// <param name="Chains">Independent annealing runs. There are several only in the first cooling, when threads outnumber a plan's
/// parts.</param>
/// <param name="Best">The best plan so far that keeps every rule, if there is one.</param>
internal sealed record SearchState(Chain[] Chains, Solution? Best)
{
    /// <summary>Where in the search's schedule the cooling of the whole plan began, from 0 to 1.</summary>
    public double CoolingFrom { get; init; }

    /// <summary>Where it ends; 0 until a round shows how many moves there will be. From there on, regions are cooled.</summary>
    public double CoolingTo { get; init; }

    /// <summary>Whether it starts from a good plan, and so skips the hottest stretch.</summary>
    public bool IsWarm { get; init; }

    /// <summary>Whether the cooling has too few rounds for small parts, whose borders would stay until the routes freeze.</summary>
    public bool HasFewRounds { get; init; }

    /// <summary>Who works on what in a round.</summary>
    public SliceLayout LayoutOf(Round round, int clients) => new(
        clients,
        Chains[0].Routes.Length,
        round.Slices,
        round.From >= CoolingTo ? Tuning.RegionClients : HasFewRounds ? Tuning.LastingPartClients : Tuning.PartClients);
}

/// <summary>Where an annealing run stands. Its routes may break a limit or leave stops out, at these prices.</summary>
internal sealed record Chain(Duty[] Routes, Penalties Penalties);

/// <summary>What one slice made of its parts in one round.</summary>
/// <param name="Parts">One entry for each part.</param>
internal sealed record SliceResult(PartResult[] Parts)
{
    /// <summary>After the first cooling, in place of the parts: the routes that the slice has replaced.</summary>
    public Patch[]? Patches { get; init; }
}

/// <summary>What one annealer made of one part.</summary>
/// <param name="End">Its routes and prices at the end.</param>
/// <param name="Best">The best routes on the way that keep every rule, if there were any.</param>
internal sealed record PartResult(Chain End, Duty[]? Best);
