using Cvrp.Rules;

namespace Cvrp.Bounds.Fleets;

/// <summary>Which stops a plan may leave out, if it is to lose no more priority than a given shortfall.</summary>
internal sealed class Omissions
{
    private readonly RuleSet rules;

    public Omissions(RuleSet rules, bool[] isUnservable, long shortfall)
    {
        (this.rules, IsUnservable, Shortfall) = (rules, isUnservable, shortfall);
        var clients = Enumerable.Range(1, rules.Clients);
        Spare = shortfall - clients.Where(client => isUnservable[client]).Sum(client => rules.Errands[client].Rank);
        var left = Spare;
        MostLeftOut = clients.Where(IsCounted).Select(client => rules.Errands[client].Rank).Order()
            .TakeWhile(rank => (left -= rank) >= 0).Count();
    }

    /// <summary>By node: the optional stops that no route at all can serve.</summary>
    public bool[] IsUnservable { get; }

    public long Shortfall { get; }

    /// <summary>The part of the shortfall that is not proved to be unavoidable.</summary>
    public long Spare { get; }

    /// <summary>Of the stops that <see cref="IsCounted"/> names.</summary>
    public int MostLeftOut { get; }

    /// <summary>What leaving a stop out costs, or +∞ if no such plan does.</summary>
    public double PrizeOf(int client) =>
        rules.Errands[client] is var errand && errand.IsOptional && (errand.Rank <= Spare || IsUnservable[client])
            ? errand.Prize
            : double.PositiveInfinity;

    public bool IsRequired(int client) => double.IsInfinity(PrizeOf(client));

    public bool IsCounted(int client) => rules.Errands[client].Rank > 0 && !IsUnservable[client];
}
