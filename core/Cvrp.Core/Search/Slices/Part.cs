namespace Cvrp.Search;

/// <summary>Some routes of a plan that lie near each other, and the further vehicles that they may use.</summary>
internal sealed record Part(int[][] Routes, int SpareVehicles)
{
    public int Clients => Routes.Sum(route => route.Length);

    /// <summary>Divides a plan into at most so many parts of about equal size, along random lines.</summary>
    public static Part[] Divide(SearchSpace space, int[][] plan, int count, FastRandom random)
    {
        List<int[][]> groups = [];
        Bisect(space, [.. plan], count, random, groups);
        var spare = (space.Problem.Vehicles ?? int.MaxValue) - plan.Length;
        var lucky = random.Below(groups.Count);
        return [.. groups.Select((routes, index) =>
        {
            var share = (spare / groups.Count) + ((index + lucky) % groups.Count < spare % groups.Count ? 1 : 0);
            return new Part(routes, Math.Min(share, 8 + (routes.Length / 4)));
        })];
    }

    // Sorts the routes by how much nearer they are to one random client than to another, which needs no coordinates.
    private static void Bisect(SearchSpace space, int[][] routes, int count, FastRandom random, List<int[][]> groups)
    {
        if (count <= 1 || routes.Length <= 1)
        {
            groups.Add(routes);
            return;
        }

        var (one, other) = Poles(space, routes, random);
        var keys = Array.ConvertAll(routes, route => Lean(space.Legs, route, one, other));
        Array.Sort(keys, routes);
        var (wanted, taken, cut) = (routes.Sum(route => (long)route.Length) * (count / 2) / count, (long)routes[0].Length, 1);
        for (; cut < routes.Length - 1 && taken + (routes[cut].Length / 2) < wanted; cut++)
        {
            taken += routes[cut].Length;
        }

        Bisect(space, routes[..cut], count / 2, random, groups);
        Bisect(space, routes[cut..], count - (count / 2), random, groups);
    }

    private static (int One, int Other) Poles(SearchSpace space, int[][] routes, FastRandom random)
    {
        var one = AnyClient();
        return (one, new[] { AnyClient(), AnyClient() }.MaxBy(other => space.Legs[one, other]));

        int AnyClient() => routes[random.Below(routes.Length)] is var route ? route[random.Below(route.Length)] : 0;
    }

    private static double Lean(Legs legs, int[] route, int one, int other)
    {
        const int Samples = 8;
        var lean = 0.0;
        for (var sample = 0; sample < Samples; sample++)
        {
            var client = route[((2 * sample) + 1) * route.Length / (2 * Samples)];
            var (near, far) = ((double)legs[one, client], (double)legs[other, client]);
            lean += (near * near) - (far * far);
        }

        return lean;
    }
}
