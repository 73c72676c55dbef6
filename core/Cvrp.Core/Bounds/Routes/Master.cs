namespace Cvrp.Bounds.Routes;

/// <summary>The set-partitioning LP over the routes found so far. It starts without cuts.</summary>
/// <param name="network">Gives the routes' costs.</param>
/// <param name="rows">To start with.</param>
/// <param name="duals">For the fleet and the clients.</param>
/// <param name="scales">For the steps of each dual.</param>
internal sealed class Master(Network network, Rows rows, double[] duals, double[] scales)
{
    private const int MostIdleRounds = 15;

    private readonly Descent descent = new(network.Count, rows.Ranges, duals, scales);
    private readonly Dictionary<int[], Column> byRoute = new(SameClients.Comparer);

    public Rows Rows { get; private set; } = rows;

    /// <inheritdoc cref="Descent.Duals"/>
    public double[] Duals => descent.Duals;

    /// <inheritdoc cref="Descent.InUse"/>
    public IReadOnlyList<Column> InUse => descent.InUse;

    /// <inheritdoc cref="Descent.Shortage"/>
    public double Shortage => descent.Shortage;

    /// <inheritdoc cref="Descent.TightCuts"/>
    public IEnumerable<Cut> TightCuts => descent.TightCuts.Select(tight => tight.Cut);

    public void Add(int[] route, double amount = 0)
    {
        if (!byRoute.TryGetValue(route, out var column))
        {
            var cost = (double)network.Leg(route[^1], 0);
            for (var at = 0; at < route.Length; at++)
            {
                cost += network.Leg(at == 0 ? 0 : route[at - 1], route[at]);
            }

            descent.Columns.Add(byRoute[route] = column = new(route, cost));
            descent.Place(column, Rows.Of(route));
        }

        column.Amount += amount;
    }

    /// <summary>
    /// Changes the cuts, and drops the routes that are no longer allowed. Such a route hands its amount to the one without its
    /// repeated visits.
    /// </summary>
    public void Restate(Rows newRows, Predicate<int[]> isAllowed, Deadline deadline)
    {
        Rows = newRows;
        descent.Restate(Rows.Ranges, Rows.Cuts);
        var barred = new HashSet<Column>();
        foreach (var column in descent.Columns)
        {
            if (deadline.HasPassed || !isAllowed(column.Route))
            {
                barred.Add(column);
            }
            else
            {
                descent.Place(column, Rows.Of(column.Route));
            }
        }

        Remove(barred.Contains);
        foreach (var column in barred.Where(column => column.Amount > 0 && !deadline.HasPassed))
        {
            Add([.. column.Route.Distinct()], column.Amount);
        }
    }

    /// <inheritdoc cref="Descent.Step"/>
    public void Step(double step, long work, Deadline deadline)
    {
        descent.Step(step, work, deadline);
        var mostIdleRounds = descent.IsCrowded ? 0 : MostIdleRounds;
        Remove(column => column.IdleRounds > mostIdleRounds);
    }

    private void Remove(Predicate<Column> isUnwanted) =>
        descent.Columns.RemoveAll(column => isUnwanted(column) && byRoute.Remove(column.Route));
}
