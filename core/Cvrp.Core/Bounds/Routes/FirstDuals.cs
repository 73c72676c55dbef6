namespace Cvrp.Bounds.Routes;

/// <summary>A guess at what each client costs: its share of a full vehicle's round trip, and part of a short leg.</summary>
internal static class FirstDuals
{
    // The more neighbours a path remembers, the less it can circle, and the more of a leg its clients can be charged.
    private const double LeastLegShare = 0.3;
    private const double LegSharePerNeighbour = 0.05;

    // Where rounds are few, the start must be bold. A leg counts for more up to the mean length, and
    // for less beyond it, since lonely clients lie on the way to others.
    private const double BoldLegShare = 0.28;
    private const double TimidLegShare = 0.1;

    // A dual's steps follow the legs around its client, with a little of its radial share and of the average.
    private const double RadialShareOfScale = 0.2;
    private const double AverageShareOfScale = 0.3;

    /// <summary>
    /// Duals and the scales of their steps, by node and in ticks, at a boldness from 0 to 1. Incomplete if time runs out.
    /// </summary>
    public static (double[] Duals, double[] Scales) Estimate(
        Network network, LoadLevels loads, int neighbours, double boldness, Deadline deadline)
    {
        var legShare = LeastLegShare + (LegSharePerNeighbour * neighbours);
        var (duals, scales) = (new double[network.Count], new double[network.Count]);
        var nearLegs = new double[network.Count];

        // The fleet's row pays for the vehicles, or their cost would swamp the steps of the clients' duals.
        duals[0] = network.Problem.Instance.Fleet.VehicleCost * network.TicksPerUnit;
        for (var client = 1; client < network.Count && !deadline.HasPassed; client++)
        {
            var trip = Math.Max(0, network.RoundTrip[client] - duals[0]);
            var legs = network.Nearest(client, 4)
                .Select(other => Math.Min(network.Edge(client, other), trip)).DefaultIfEmpty().ToArray();
            var radial = trip * loads.Demand[client] / loads.Capacity;
            nearLegs[client] = legs.Take(2).Average();
            duals[client] = radial + ((legShare + (1.0 / network.ClientsPerRoute)) * nearLegs[client]);
            scales[client] = legs.Average() + (RadialShareOfScale * radial) + 1;
        }

        var meanLeg = nearLegs.Average();
        for (var client = 1; client < network.Count; client++)
        {
            var usual = Math.Min(nearLegs[client], meanLeg);
            duals[client] += boldness * ((BoldLegShare * usual) - (TimidLegShare * (nearLegs[client] - usual)));
        }

        var average = scales.Average();
        return (duals, Array.ConvertAll(scales, scale => scale + (AverageShareOfScale * average)));
    }
}
