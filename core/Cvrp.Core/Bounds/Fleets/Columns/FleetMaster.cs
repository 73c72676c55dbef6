using Cvrp.Bounds.Routes;

namespace Cvrp.Bounds.Fleets;

/// <summary>The LP over the routes found so far, with families and with clients that may be left out.</summary>
internal sealed class FleetMaster
{
    // What an exact round finds must outlast the many quick rounds before the next, which would not find it again.
    private const int MostIdleRounds = 200;

    private readonly Family[] families;
    private readonly double[] scales;
    private readonly Descent descent;
    private readonly Dictionary<int[], Column>[] byRoute;

    /// <summary>Starts without cuts, from the first rows' duals and a scale for the steps of each client's.</summary>
    public FleetMaster(Family[] families, FleetRows rows, double[] duals, double[] scales)
    {
        (this.families, this.scales, Rows) = (families, scales, rows);
        descent = new(
            rows.Clients + 1,
            RangesOf(rows),
            [.. duals, .. new double[rows.Ranges.Length - duals.Length]],
            [scales.Average(), .. scales.AsSpan(1), .. Enumerable.Repeat(scales.Average(), rows.Ranges.Length - scales.Length)]);
        byRoute = Array.ConvertAll(families, _ => new Dictionary<int[], Column>(SameClients.Comparer));
        descent.Columns.AddRange(Enumerable.Range(1, rows.Clients).Select(client => new Column([client], 0) { Family = Column.Omission }));
        descent.Columns.ForEach(Place);
    }

    public FleetRows Rows { get; private set; }

    /// <inheritdoc cref="Descent.Duals"/>
    public double[] Duals => descent.Duals;

    /// <summary>The fractional plan after the last <see cref="Step"/>, with a column for each client that it leaves out.</summary>
    public IReadOnlyList<Column> Cover => descent.InUse;

    /// <summary>The routes among those.</summary>
    public IEnumerable<Column> InUse => Cover.Where(column => column.Family != Column.Omission);

    /// <inheritdoc cref="Descent.Shortage"/>
    public double Shortage => descent.Shortage;

    /// <inheritdoc cref="Descent.Progress"/>
    public double Progress => descent.Progress;

    /// <summary>The cuts that the fractional plan meets with no room to spare, the dearest first.</summary>
    public IEnumerable<Cut> TightCuts => descent.TightCuts.OrderByDescending(tight => Math.Abs(tight.Dual)).Select(tight => tight.Cut);

    /// <summary>Another master with the duals and the fractional plan of this one, and no cuts.</summary>
    public FleetMaster Fork()
    {
        var fork = new FleetMaster(families, Rows.With([]), Duals[..Rows.FirstCut], scales);
        foreach (var column in InUse)
        {
            fork.Add(column.Family, column.Route, column.Amount);
        }

        return fork;
    }

    public void Add(int family, int[] route, double amount = 0)
    {
        if (!byRoute[family].TryGetValue(route, out var column))
        {
            descent.Columns.Add(byRoute[family][route] = column = new(route, families[family].Cost.Of(route)) { Family = family });
            Place(column);
        }

        column.Amount += amount;
    }

    /// <summary>
    /// Changes the rows, and drops the routes that are no longer allowed. One without their repeated visits takes their place.
    /// </summary>
    public void Restate(FleetRows rows, Func<int, int[], bool> isAllowed, Deadline deadline)
    {
        Rows = rows;
        descent.Restate(RangesOf(rows), rows.Cuts);
        var barred = descent.Columns.Where(
            column => column.Family != Column.Omission && (deadline.HasPassed || !isAllowed(column.Family, column.Route))).ToHashSet();
        Remove(barred.Contains);
        descent.Columns.ForEach(Place);
        foreach (var column in barred.Where(column => column.Amount > 0 && !deadline.HasPassed))
        {
            if (column.Route.Distinct().ToArray() is var simple && isAllowed(column.Family, simple))
            {
                Add(column.Family, simple, column.Amount);
            }
        }
    }

    /// <inheritdoc cref="Descent.Step"/>
    public void Step(double step, long work, Deadline deadline)
    {
        descent.Step(step, work, deadline);
        var mostIdleRounds = descent.IsCrowded ? 0 : MostIdleRounds;
        Remove(column => column.IdleRounds > mostIdleRounds && column.Family != Column.Omission);
    }

    private static (double, double)[] RangesOf(FleetRows rows) =>
        Array.ConvertAll(rows.Ranges, range => ((double)range.Least, (double)range.Most));

    private void Place(Column column)
    {
        var isOmission = column.Family == Column.Omission;
        column.Cost = isOmission ? Rows.Prizes[column.Route[0]] : column.Cost;
        descent.Place(column, isOmission ? Rows.OfOmission(column.Route[0]) : Rows.Of(column.Family, column.Route));
    }

    private void Remove(Predicate<Column> isUnwanted) =>
        descent.Columns.RemoveAll(column => isUnwanted(column) && byRoute[column.Family].Remove(column.Route));
}
