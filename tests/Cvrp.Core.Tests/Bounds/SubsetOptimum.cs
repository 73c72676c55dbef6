namespace Cvrp.Core.Tests.Bounds;

/// <summary>The optimum of a plain instance of up to 18 stops, by dynamic programming on the instance's own numbers.</summary>
internal static class SubsetOptimum
{
    /// <summary>+∞ if no plan exists. No route's length may be within rounding of the limit.</summary>
    public static double Of(Instance instance)
    {
        var routes = CheapestRoutes(instance);
        var (everyone, isLimited) = (routes.Length - 1, instance.Fleet.Vehicles is not null);
        Dictionary<(int Left, int Vehicles), double> known = [];
        return Serve(everyone, instance.Fleet.Vehicles ?? 1);

        double Serve(int left, int vehicles)
        {
            if (left == 0 || vehicles == 0)
            {
                return left == 0 ? 0 : double.PositiveInfinity;
            }

            if (!known.TryGetValue((left, vehicles), out var best))
            {
                var (first, others) = (left & -left, left & (left - 1));
                best = double.PositiveInfinity;
                for (var (company, isLast) = (others, false); !isLast; company = (company - 1) & others)
                {
                    isLast = company == 0;
                    if (routes[first | company] < best)
                    {
                        best = Math.Min(best, routes[first | company] + Serve(others ^ company, vehicles - (isLimited ? 1 : 0)));
                    }
                }

                known[(left, vehicles)] = best;
            }

            return best;
        }
    }

    // Held and Karp, over the sets that fit in a vehicle.
    private static double[] CheapestRoutes(Instance instance)
    {
        var (stops, fleet) = (instance.Stops.Count, instance.Fleet);
        var (routes, loads, paths) = (new double[1 << stops], new decimal[1 << stops], new double[1 << stops][]);
        Array.Fill(routes, double.PositiveInfinity);
        for (var set = 1; set < routes.Length; set++)
        {
            loads[set] = loads[set & (set - 1)] + instance.Stops[int.TrailingZeroCount(set)].Demand;
            if (loads[set] > instance.Capacity)
            {
                continue;
            }

            var (ends, driven) = (paths[set] = new double[stops], double.PositiveInfinity);
            for (var lasts = set; lasts != 0; lasts &= lasts - 1)
            {
                var (last, before) = (int.TrailingZeroCount(lasts), set ^ (lasts & -lasts));
                ends[last] = before == 0 ? instance.Distances[0, last + 1] : double.PositiveInfinity;
                for (var rest = before; rest != 0; rest &= rest - 1)
                {
                    var previous = int.TrailingZeroCount(rest);
                    ends[last] = Math.Min(ends[last], paths[before][previous] + instance.Distances[previous + 1, last + 1]);
                }

                driven = Math.Min(driven, ends[last] + instance.Distances[last + 1, 0]);
            }

            var isTooLong = driven + (int.PopCount(set) * fleet.ServiceTime) > fleet.MaxRouteLength;
            routes[set] = isTooLong ? double.PositiveInfinity : driven + fleet.VehicleCost;
        }

        return routes;
    }
}
