using System.Runtime.CompilerServices;

namespace Cvrp.Rules;

/// <summary>Each capacity holds on every leg. A trip's deliveries are aboard from its start, and a reload empties the vehicle.</summary>
internal readonly struct LoadRule(RuleSet rules)
{
    [MethodImpl(Hot)]
    public bool Holds(Kind kind, ReadOnlySpan<int> nodes)
    {
        for (var capacity = 0; capacity < rules.Capacities; capacity++)
        {
            // A further delivery raises the load on all earlier legs, and so their peak.
            var (peak, pickedUp) = (0L, 0L);
            foreach (var node in nodes)
            {
                var at = (node * rules.Capacities) + capacity;
                pickedUp = rules.IsDepot(node) ? 0 : pickedUp + rules.Pickup[at];
                peak = rules.IsDepot(node) ? 0 : Math.Max(peak + rules.Delivery[at], pickedUp);
                if (peak > kind.Capacity[capacity])
                {
                    return false;
                }
            }
        }

        return true;
    }
}
