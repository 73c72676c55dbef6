namespace Cvrp.Bounds.Routes;

/// <summary>A guess at what each client costs: its share of a full vehicle's round trip, and part of a short leg.</summary>
internal static class FirstDuals
{
    // The more neighbours a path remembers, the less it can circle, and the more of a leg its clients can be charged.
    private const double LeastLegShare = 0.3;
    private const double LegSharePerNeighbour = 0.05;

    // A dual's steps follow the legs around its client, with a little of its radial share and of the average.
    private const double RadialShareOfScale = 0.2;
    private const double AverageShareOfScale = 0.3;

    /// <summary>Duals and the scales of their steps, by node and in ticks. Incomplete if time runs out.</summary>
    public static (double[] Duals, double[] Scales) Estimate(Network network, LoadLevels loads, int neighbours, Deadline deadline)
    {
        var legShare = LeastLegShare + (LegSharePerNeighbour * neighbours);
        var (duals, scales) = (new double[network.Count], new double[network.Count]);

        // The fleet's row pays for the vehicles, or their cost would swamp the steps of the clients' duals.
        duals[0] = network.Problem.Instance.Fleet.VehicleCost * network.TicksPerUnit;
        for (var client = 1; client < network.Count && !deadline.HasPassed; client++)
        {
            var trip = Math.Max(0, network.RoundTrip[client] - duals[0]);
            var legs = network.Nearest(client, 4)
                .Select(other => Math.Min(network.Edge(client, other), trip)).DefaultIfEmpty().ToArray();
            var radial = trip * loads.Demand[client] / loads.Capacity;
            duals[client] = radial + ((legShare + (1.0 / network.ClientsPerRoute)) * legs.Take(2).Average());
            scales[client] = legs.Average() + (RadialShareOfScale * radial) + 1;
        }

        var average = scales.Average();
        return (duals, Array.ConvertAll(scales, scale => scale + (AverageShareOfScale * average)));
    }
}
