namespace Cvrp.Formats;

/// <summary>Stops that lie far from all others, and would lie among them but for a slip in their coordinates.</summary>
internal static class StrayStops
{
    /// <summary>A stray stop is this many times as far from the middle as any of the rest.</summary>
    private const double Stray = 4;

    /// <summary>No vehicle drives this far to one stop whose mirror image happens to lie among all the others.</summary>
    private const double AbsurdKm = 2_000;

    private const double KmPerDegree = Distances.MeanEarthRadiusKm * Math.PI / 180;
    private const int Sampled = 1_000;
    private const int MostNamed = 5;

    public static void Judge(Draft draft, List<int> nodes, Location[] points, List<string> warnings)
    {
        var middle = Middle(points);
        var away = new double[points.Length];
        for (var index = 0; index < points.Length; index++)
        {
            away[index] = Apart(middle, points[index].X, points[index].Y);
        }

        var reach = ReachOfTheRest(away);
        for (int index = 0, named = 0; index < points.Length && named < MostNamed; index++)
        {
            if (away[index] <= reach || SlipOf(points[index], middle, Math.Max(2 * reach, away[index] / 20)) is not { } slip)
            {
                continue;
            }

            var distance = middle.IsGeographic ? $"about {away[index]:0} km" : "far";
            var cause = $"{UserText.Quote(draft.Nodes[nodes[index]].Id)} is {distance} from the other stops, and {slip}";
            if (middle.IsGeographic && away[index] > Math.Max(AbsurdKm, 20 * reach)
                && draft is { Origin: not null, IsPlaceAssigned: false, Matrix: null })
            {
                throw draft.Fault(nodes[index], $"{cause}. If the place is right, name the columns of the coordinates with --columns");
            }

            warnings.Add($"{draft.PlaceOf(nodes[index])}: {cause}.");
            named++;
        }
    }

    /// <summary>How far the points reach from the middle, without the few that lie beyond a wide gap.</summary>
    private static double ReachOfTheRest(double[] away)
    {
        var sorted = (double[])away.Clone();
        Array.Sort(sorted);
        var first = sorted.Length - Math.Min(sorted.Length / 3, Math.Max(2, sorted.Length / 10));
        while (first < sorted.Length && (sorted[first] <= Stray * sorted[first - 1] || sorted[first - 1] == 0))
        {
            first++;
        }

        return sorted[first - 1];
    }

    /// <summary>The slip of the hand that would explain a stray point, or null.</summary>
    private static string? SlipOf(Location at, Location middle, double near)
    {
        var (x, y) = at.IsGeographic ? ("lon", "lat") : ("x", "y");
        return Fits(at.Y, at.X) ? $"its {(at.IsGeographic ? "lat and lon" : "x and y")} look swapped"
            : Fits(-at.X, at.Y) ? Sign(x, at.X)
            : Fits(at.X, -at.Y) ? Sign(y, at.Y)
            : Fits(-at.X, -at.Y) ? $"both its {x} and its {y} seem to have the wrong sign"
            : Fits(-at.Y, at.X) || Fits(at.Y, -at.X) ? $"its {x} and {y} look swapped, and one seems to have the wrong sign"
            : null;

        bool Fits(double mendedX, double mendedY) => Apart(middle, mendedX, mendedY) <= near;

        static string Sign(string axis, double value) =>
            $"its {axis} seems to have {(value > 0 ? "lost its minus sign" : "a minus sign too many")}";
    }

    /// <summary>Kilometres on the globe.</summary>
    public static double Apart(Location from, double x, double y)
    {
        if (!from.IsGeographic)
        {
            return double.Hypot(x - from.X, y - from.Y);
        }

        var (north, east) = (double.SinPi((y - from.Y) / 360), double.SinPi((x - from.X) / 360));
        var haversine = (north * north) + (double.CosPi(y / 180) * double.CosPi(from.Y / 180) * east * east);
        return 360 * double.AsinPi(Math.Sqrt(Math.Clamp(haversine, 0, 1))) * KmPerDegree;
    }

    /// <summary>The median of each coordinate, which strays do not move.</summary>
    private static Location Middle(Location[] points)
    {
        var count = Math.Min(points.Length, Sampled);
        var (xs, ys) = (new double[count], new double[count]);
        for (var index = 0; index < count; index++)
        {
            var at = points[(long)index * points.Length / count];
            (xs[index], ys[index]) = (at.X, at.Y);
        }

        Array.Sort(xs);
        Array.Sort(ys);
        return points[0].IsGeographic ? Location.FromLatLon(ys[count / 2], xs[count / 2]) : Location.FromXY(xs[count / 2], ys[count / 2]);
    }
}
