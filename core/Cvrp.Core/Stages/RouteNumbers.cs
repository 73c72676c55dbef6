namespace Cvrp.Stages;

/// <summary>Drivers know their routes by number, so a re-plan gives each number to the route that has most of its stops.</summary>
internal static class RouteNumbers
{
    /// <summary>The routes in order. Numbers have no gaps, so a new or the last route takes the number of one that is gone.</summary>
    public static IEnumerable<IEnumerable<string>> Keep(
        IEnumerable<IEnumerable<string>> routes, IEnumerable<IEnumerable<string>>? earlier) =>
        earlier is null ? routes : Reordered([.. routes], earlier);

    private static IEnumerable<string>[] Reordered(IEnumerable<string>[] routes, IEnumerable<IEnumerable<string>> earlier)
    {
        // A split stop is on several routes. Its visits are paired off, so that full loads do not each match all the others.
        var numbersOf = earlier.Take(routes.Length)
            .SelectMany((route, number) => route.Select(id => (Id: id, Number: number)))
            .GroupBy(visit => visit.Id, visit => visit.Number)
            .ToDictionary(visits => visits.Key, visits => new Queue<int>(visits));
        var overlaps = routes
            .SelectMany((route, index) => route.Select(id => (Route: index, Number: NextNumber(id))))
            .Where(pair => pair.Number >= 0)
            .CountBy(pair => pair)
            .OrderByDescending(overlap => overlap.Value);

        var (numbered, isPlaced) = (new IEnumerable<string>?[routes.Length], new bool[routes.Length]);
        foreach (var ((route, number), _) in overlaps)
        {
            if (numbered[number] is null && !isPlaced[route])
            {
                (numbered[number], isPlaced[route]) = (routes[route], true);
            }
        }

        Queue<IEnumerable<string>> rest = new(routes.Where((_, index) => !isPlaced[index]));
        return Array.ConvertAll(numbered, route => route ?? rest.Dequeue());

        int NextNumber(string id) => numbersOf.TryGetValue(id, out var numbers) && numbers.TryDequeue(out var number) ? number : -1;
    }
}
