using System.Runtime.CompilerServices;

namespace Cvrp.Rules;

/// <summary>The rules that a route can break.</summary>
internal enum Rule
{
    None,
    Access,
    Begun,
    Order,
    Stops,
    Load,
    Road,
    Distance,
    Driving,
    Window,
    Duration,
}

/// <summary>The first rule that a route breaks, or else its cost without the fixed cost, and its working day.</summary>
internal readonly record struct Verdict(Rule Broken, double Cost = double.PositiveInfinity, double Duration = 0)
{
    public bool Holds => Broken == Rule.None;
}

/// <summary>
/// Holds a route to every rule, exactly, in time linear in its length. It has scratch space, so each thread needs its own.
/// </summary>
internal sealed class RouteJudge(RuleSet rules)
{
    private readonly LoadRule load = new(rules);
    private readonly OrderRule order = new(rules);
    private readonly TimeRule time = new(rules);
    private double[] travel = [];

    /// <summary>
    /// An empty route costs nothing. The search may put a price on overload instead, and a draft may have trips without a stop.
    /// </summary>
    [MethodImpl(Hot)]
    public Verdict Judge(Kind kind, ReadOnlySpan<int> nodes, bool ignoresLoad = false, bool isDraft = false)
    {
        if (order.Broken(kind, nodes) is var broken && (broken != Rule.None || nodes.IsEmpty))
        {
            return new(broken, 0);
        }

        if (!isDraft && order.HasEmptyTrip(kind, nodes))
        {
            return new(Rule.Order);
        }

        if (!ignoresLoad && !load.Holds(kind, nodes))
        {
            return new(Rule.Load);
        }

        travel = travel.Length > nodes.Length ? travel : new double[2 * (nodes.Length + 1)];
        var (distance, driving, service, stops, at) = (0.0, 0.0, 0.0, 0, kind.Start);
        for (var index = 0; index <= nodes.Length; index++)
        {
            var node = index < nodes.Length ? nodes[index] : kind.End;
            var length = kind.Length(at, node);
            (distance, at) = (distance + length, Onward(at, node, index, length));
            driving += travel[index];
            if (index < nodes.Length && !rules.IsDepot(node))
            {
                (service, stops) = (service + rules.Errands[node].Service, stops + 1);
            }
        }

        broken = !double.IsFinite(distance + driving) ? Rule.Road
            : stops > kind.MaxStops ? Rule.Stops
            : distance > kind.MaxDistance ? Rule.Distance
            : distance + (stops * rules.Instance.Fleet.ServiceTime) + (kind.IsTimeDistance ? service : 0) > kind.MaxLength ? Rule.Distance
            : driving > kind.MaxDriving ? Rule.Driving
            : Rule.None;
        var duration = 0.0;
        broken = broken == Rule.None ? time.Broken(kind, nodes, travel, out duration) : broken;
        return broken != Rule.None
            ? new(broken)
            : new(broken, (kind.DistanceCost * distance) + (kind.DrivingCost * driving) + (kind.TimeCost * duration), duration);

        int Onward(int from, int to, int index, double length)
        {
            travel[index] = kind.Times == kind.Lengths ? length / kind.Speed : kind.Travel(from, to);
            return to;
        }
    }
}
