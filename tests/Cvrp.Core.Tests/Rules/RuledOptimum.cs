using System.Numerics;
using Cvrp.Rules;

namespace Cvrp.Core.Tests.Rules;

/// <summary>
/// Tries every route of a few stops on the plan checker, and then every choice of routes by dynamic programming over sets. It shares no
/// test of a rule with the bounds or the search.
/// </summary>
internal sealed class RuledOptimum
{
    private readonly RuleSet rules;

    public RuledOptimum(RuleSet rules)
    {
        this.rules = rules;
        List<(int Set, Tally Tally)> choices = [];
        foreach (var kind in rules.Kinds)
        {
            var cheapest = new Dictionary<int, double>();
            Try(kind, [.. kind.Done], kind.Done.Where(node => !rules.IsDepot(node)).Sum(node => 1 << (node - 1)), cheapest);
            var used = (kind.Count < rules.Clients ? 1UL << (5 * (kind.Index + 1)) : 0) + (rules.Instance.Fleet.Vehicles is null ? 0UL : 1);
            choices.AddRange(cheapest.Select(route => (route.Key, new Tally(used, 0, route.Value))));
        }

        choices.AddRange(rules.Errands.Index().Where(node => !rules.IsDepot(node.Index) && node.Item.IsOptional)
            .Select(node => (1 << (node.Index - 1), new Tally(0, node.Item.Rank, node.Item.Prize))));
        Plans = Combine(choices);
    }

    /// <summary>Those that no other beats in both priority and cost, and some more.</summary>
    public List<Tally> Plans { get; }

    /// <summary>The least cost of a plan that loses no more priority.</summary>
    public double LeastCost(long shortfall) =>
        Plans.Where(plan => plan.Shortfall <= shortfall).Select(plan => plan.Cost).Append(double.PositiveInfinity).Min();

    // Five bits count the routes, and five more each kind's. The top bit of a field shows a borrow.
    private static bool IsWithin(ulong used, ulong most)
    {
        const ulong Tops = 0x0842108421084210;
        return (((most | Tops) - used) & Tops) == Tops;
    }

    private void Try(Kind kind, List<int> route, int set, Dictionary<int, double> cheapest)
    {
        if (set != 0 && Check(kind, [.. route]) is { Faults: [] } check)
        {
            cheapest[set] = Math.Min(check.Cost, cheapest.GetValueOrDefault(set, double.PositiveInfinity));
        }

        for (var next = 1; next <= rules.Clients && BitOperations.PopCount((uint)set) < kind.MaxStops; next++)
        {
            for (var reload = -1; reload < (route.Count > 0 ? kind.Reloads.Length : 0) && (set >> (next - 1) & 1) == 0
                && kind.Members[0].Admits(rules.Instance[next]); reload++)
            {
                var count = route.Count;
                route.AddRange(reload < 0 ? [next] : [kind.Reloads[reload], next]);
                Try(kind, route, set | (1 << (next - 1)), cheapest);
                route.RemoveRange(count, route.Count - count);
            }
        }
    }

    private RouteCheck Check(Kind kind, int[] route) =>
        new(rules.Instance, kind.Members[0], Array.ConvertAll(route, node => rules.Instance[node].Id), route);

    // The first stop that is still open is served or left out next.
    private List<Tally> Combine(List<(int Set, Tally Tally)> choices)
    {
        var most = rules.Kinds.Aggregate((ulong)Math.Min(15, rules.Instance.Fleet.Vehicles ?? 15), (all, kind) =>
            all + ((ulong)Math.Min(15, kind.Count) << (5 * (kind.Index + 1))));
        var byFirst = Enumerable.Range(0, rules.Clients)
            .Select(first => choices.Where(choice => BitOperations.TrailingZeroCount(choice.Set) == first).ToArray()).ToArray();
        var tallies = new List<Tally>?[1 << rules.Clients];
        tallies[0] = [default];
        for (var done = 0; done < tallies.Length - 1; done++)
        {
            foreach (var (set, more) in tallies[done] is null ? [] : byFirst[BitOperations.TrailingZeroCount(~done)])
            {
                for (var at = 0; (set & done) == 0 && at < tallies[done]!.Count; at++)
                {
                    var before = tallies[done]![at];
                    if (IsWithin(before.Used + more.Used, most))
                    {
                        Keep(tallies[done | set] ??= [], new(
                            before.Used + more.Used, before.Shortfall + more.Shortfall, before.Cost + more.Cost));
                    }
                }
            }
        }

        return tallies[^1] ?? [];
    }

    private static void Keep(List<Tally> known, Tally tally)
    {
        for (var at = known.Count - 1; at >= 0; at--)
        {
            if (known[at].Beats(tally))
            {
                return;
            }

            if (tally.Beats(known[at]))
            {
                known.RemoveAt(at);
            }
        }

        known.Add(tally);
    }

    public readonly record struct Tally(ulong Used, long Shortfall, double Cost)
    {
        public bool Beats(Tally other) => Cost <= other.Cost && Shortfall <= other.Shortfall && IsWithin(Used, other.Used);
    }
}
