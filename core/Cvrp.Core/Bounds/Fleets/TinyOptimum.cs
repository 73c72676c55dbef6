using System.Runtime.CompilerServices;
using Cvrp.Rules;

namespace Cvrp.Bounds.Fleets;

/// <summary>
/// The best plan for a few clients under every rule: the cheapest route through each set, and then the best choice of sets.
/// </summary>
/// <param name="Routes">They serve as many required stops as any routes can, then the most priority, and then cost the least.</param>
/// <param name="Score">It has a fault just if no plan exists.</param>
internal sealed record TinyOptimum(Duty[] Routes, Score Score)
{
    public const int MostClients = 12;

    // In steps of some nanoseconds. The clock does not decide, so that every machine comes to the same plan.
    private const long MostWork = 40_000_000;
    private const int WorkPerKind = 1000;

    private static readonly ConditionalWeakTable<RuleSet, Lazy<TinyOptimum?>> Known = [];

    /// <summary>Null if the instance is too large or its rules leave too many ways, which proves nothing.</summary>
    public static TinyOptimum? Of(RuleSet rules) =>
        rules.Clients <= MostClients && rules.HasExactDemands ? Known.GetValue(rules, _ => new(() => Solve(rules))).Value : null;

    private static TinyOptimum? Solve(RuleSet rules)
    {
        // By the number of routes, if the fleet limits that, and by the set that is served.
        var isLimited = rules.Instance.Fleet.Vehicles < rules.Clients;
        var layers = new Choice?[isLimited ? rules.Instance.Fleet.Vehicles!.Value + 1 : 1][];
        for (var layer = 0; layer < layers.Length; layer++)
        {
            layers[layer] = new Choice?[1 << rules.Clients];
        }

        layers[0][0] = new(null, new(0, []), 0, 0);
        var work = MostWork - ((long)rules.Kinds.Length * WorkPerKind);
        foreach (var kind in rules.Kinds)
        {
            if (work < 0 || TinyRoutes.Of(rules, kind, ref work) is not { } routes)
            {
                return null;
            }

            for (var (vehicle, hasGained) = (0, true); vehicle < kind.Count && hasGained && work >= 0; vehicle++)
            {
                hasGained = false;
                for (var layer = layers.Length - 1; layer >= (isLimited ? 1 : 0); layer--)
                {
                    hasGained |= AddVehicle(kind, routes, layers[isLimited ? layer - 1 : 0], layers[layer], ref work);
                }
            }
        }

        return work < 0 ? null : Verified(rules, layers);
    }

    // Larger sets go first, so that a table which builds on itself gets the vehicle only once.
    [MethodImpl(Hot)]
    private static bool AddVehicle(Kind kind, (int[] Nodes, double Cost)?[] routes, Choice?[] before, Choice?[] after, ref long work)
    {
        var hasGained = false;
        for (var served = before.Length - 1; served >= 0; served--)
        {
            var (earlier, free) = (before[served], (before.Length - 1) & ~served);
            for (var set = free; earlier is not null && set != 0; set = (set - 1) & free, work--)
            {
                if (routes[set] is var (nodes, cost) && (after[served | set] is not { } known
                    || earlier.Running + cost - known.Running < known.Fixed - (earlier.Fixed + kind.FixedCost)))
                {
                    (after[served | set], hasGained) =
                        (new(earlier, new(kind.Index, nodes), earlier.Fixed + kind.FixedCost, earlier.Running + cost), true);
                }
            }
        }

        return hasGained;
    }

    // The routes were found with a little more leeway than the judge gives, so they are the best only if it agrees.
    private static TinyOptimum? Verified(RuleSet rules, Choice?[][] layers)
    {
        var (best, score) = ((Choice?)null, default(Score));
        foreach (var (served, choice) in layers.SelectMany(layer => layer.Index()).Where(entry => entry.Item is not null))
        {
            var own = new Score(0, 0, choice!.Fixed, choice.Running, 0);
            foreach (var errand in Enumerable.Range(1, rules.Clients).Where(client => (served >> (client - 1) & 1) == 0)
                .Select(client => rules.Errands[client]))
            {
                own = new(own.Faults + (errand.IsOptional ? 0 : 1), own.Shortfall + errand.Rank, own.Fixed, own.Running + errand.Prize, 0);
            }

            (best, score) = best is null || own.Beats(score) ? (choice, own) : (best, score);
        }

        List<Duty> routes = [];
        for (; best!.Before is not null; best = best.Before)
        {
            routes.Insert(0, best.Route);
        }

        var judged = Score.Of(rules, routes, Enumerable.Range(1, rules.Clients));
        return judged.Faults == score.Faults && judged.Running <= score.Running * (1 + 1e-14) ? new([.. routes], judged) : null;
    }

    // Fixed costs stay apart, or a large one would round the legs away.
    private sealed record Choice(Choice? Before, Duty Route, double Fixed, double Running);
}
