namespace Cvrp.Bounds.Closing;

/// <summary>Looks for a selection by taking the routes that the linear program wants most, until none is fractional.</summary>
internal static class Dive
{
    // So many more routes are taken in one step for each hundred that are fractional.
    private const int RoutesPerHundred = 2;

    /// <summary>Gives up after about so much work.</summary>
    public static void From(RouteList list, Branch branch, double noise, long work, Deadline deadline)
    {
        var end = list.Work + work;
        var relaxation = new Relaxation(list, branch, deadline);
        HashSet<int> taken = [];
        for (var before = -1; taken.Count > before && list.Work < end && !deadline.HasPassed;)
        {
            relaxation.Solve(list.Goal, deadline);
            if (relaxation.Bound >= list.Goal)
            {
                return;
            }

            before = taken.Count;
            var split = Array.FindAll(relaxation.Shares, share => share.Amount < 1 - Relaxation.Negligible && !taken.Contains(share.Route));
            var wanted = split.OrderByDescending(share => share.Amount + (noise * list.Random.NextDouble()))
                .Take(1 + (split.Length * RoutesPerHundred / 100)).Where((share, rank) => rank == 0 || share.Amount > 0.7);
            foreach (var (route, _) in wanted)
            {
                taken.Add(route);
                relaxation.Take(route);
            }
        }
    }
}
