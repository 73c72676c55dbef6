namespace Cvrp.Approximation;

/// <summary>Algorithm 1 before its δ-ITP: takes the available tour of least c/σ for as long as that is at most 1.</summary>
internal static class RelativeGreedy
{
    /// <summary>The ratios never change, so one pass over the sorted pool makes the same choices.</summary>
    public static int[][] Select(Problem problem, TourPool pool)
    {
        var isServed = new bool[problem.Clients + 1];
        List<int[]> selected = [];
        for (var tour = 0; tour < pool.Count && pool.IsWorthKeeping(tour); tour++)
        {
            var isAvailable = true;
            foreach (var client in pool[tour])
            {
                isAvailable &= !isServed[client];
            }

            if (isAvailable)
            {
                selected.Add(pool[tour].ToArray());
                Array.ForEach(selected[^1], client => isServed[client] = true);
            }
        }

        return [.. selected];
    }
}
