using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Cvrp.Bounds.Routes;

namespace Cvrp.Bounds.Fleets;

/// <summary>A family's route or, without a family, a client that is left out.</summary>
internal sealed class FleetColumn(int family, int[] route)
{
    public const int Omission = -1;

    public int Family => family;

    public int[] Route => route;

    public double Cost { get; set; }

    public double Amount { get; set; }

    /// <inheritdoc cref="Column.Rows"/>
    public int[] Rows { get; set; } = [];

    /// <inheritdoc cref="Column.Curvature"/>
    public double Curvature { get; set; }

    public int IdleRounds { get; set; }
}

/// <summary>
/// The LP over the routes found so far, by the method of multipliers as in <see cref="Master"/>, with families and with clients that
/// may be left out. Nothing here needs to be exact, since any duals give a true bound.
/// </summary>
internal sealed class FleetMaster
{
    private const int FewestPasses = 3;
    private const int MostPasses = 100;
    private const int SweepsPerPass = 8;
    private const int WorkPerColumn = 10;
    private const int MostEntries = 4_000_000;
    private const int MostIdleRounds = 15;
    private const double CutScale = 0.5;
    private const double Slack = 0.02;

    private readonly Family[] families;
    private readonly List<FleetColumn> columns = [];
    private readonly List<FleetColumn> inUse = [];
    private readonly Dictionary<int[], FleetColumn>[] byRoute;
    private readonly Random random = new(1);

    // By row: the length of its steps, the value within its range that it aims at, and room for counting.
    private double[] scales;
    private double[] targets;
    private int[] tally;

    /// <summary>Starts without triples, from the clients' duals and a scale for the steps of each.</summary>
    public FleetMaster(Family[] families, FleetRows rows, double[] duals, double[] scales)
    {
        var others = rows.Ranges.Length - duals.Length;
        (this.families, Rows, Duals) = (families, rows, [.. duals, .. new double[others]]);
        this.scales = [scales.Average(), .. scales.AsSpan(1), .. Enumerable.Repeat(scales.Average(), others)];
        (targets, tally) = (Array.ConvertAll(rows.Ranges, range => (double)range.Least), new int[Duals.Length]);
        byRoute = Array.ConvertAll(families, _ => new Dictionary<int[], FleetColumn>(SameClients.Comparer));
        columns.AddRange(Enumerable.Range(1, rows.Clients).Select(client => new FleetColumn(FleetColumn.Omission, [client])));
        columns.ForEach(FindRows);
    }

    public FleetRows Rows { get; private set; }

    /// <summary>By row, in ticks.</summary>
    public double[] Duals { get; private set; }

    /// <summary>The routes of the fractional plan after the last <see cref="Step"/>.</summary>
    public IEnumerable<FleetColumn> InUse => inUse.Where(column => column.Family != FleetColumn.Omission);

    /// <summary>How far that plan is from covering each client once, on average.</summary>
    public double Shortage { get; private set; } = 1;

    /// <summary>What the last step would have added to the duals' value, had no new route held them back.</summary>
    public double Progress { get; private set; } = double.PositiveInfinity;

    /// <summary>The triples that the fractional plan meets with no room to spare, the dearest first.</summary>
    public IEnumerable<TripleCut> TightTriples => Enumerable.Range(Rows.FirstTriple, Rows.Triples.Length)
        .Where(row => targets[row] > 1 - Slack).OrderBy(row => Duals[row]).Select(row => Rows.Triples[row - Rows.FirstTriple]);

    public void Add(int family, int[] route, double amount = 0)
    {
        if (!byRoute[family].TryGetValue(route, out var column))
        {
            columns.Add(byRoute[family][route] = column = new(family, route) { Cost = families[family].Cost.Of(route) });
            FindRows(column);
        }

        column.Amount += amount;
    }

    /// <summary>
    /// Changes the rows, and drops the routes that are no longer allowed. One without their repeated visits takes their place.
    /// </summary>
    public void Restate(FleetRows rows, Func<int, int[], bool> isAllowed, Deadline deadline)
    {
        var first = Rows.FirstTriple;
        var oldRows = Rows.Triples.Index().ToDictionary(cut => cut.Item, cut => first + cut.Index);
        Duals = [.. Duals[..first], .. rows.Triples.Select(cut => oldRows.TryGetValue(cut, out var row) ? Duals[row] : 0)];
        targets = [.. targets[..first], .. rows.Triples.Select(cut => oldRows.TryGetValue(cut, out var row) ? targets[row] : 1)];
        scales = [.. scales[..first], .. rows.Triples.Select(cut => CutScale * cut.Clients.Average(client => scales[client]))];
        (Rows, tally) = (rows, new int[Duals.Length]);
        var barred = columns.Where(
            column => column.Family != FleetColumn.Omission && (deadline.HasPassed || !isAllowed(column.Family, column.Route))).ToHashSet();
        Remove(barred.Contains);
        columns.ForEach(FindRows);
        foreach (var column in barred.Where(column => column.Amount > 0 && !deadline.HasPassed))
        {
            if (column.Route.Distinct().ToArray() is var simple && isAllowed(column.Family, simple))
            {
                Add(column.Family, simple, column.Amount);
            }
        }
    }

    /// <summary>Moves the duals by one proximal step, reading about so many entries of the columns.</summary>
    [MethodImpl(Hot)]
    public void Step(double step, long work, Deadline deadline)
    {
        var (steps, before) = (Array.ConvertAll(scales, scale => scale * step), Duals[..(Rows.Clients + 1)]);
        for (var row = 0; row < Duals.Length; row++)
        {
            Duals[row] += steps[row] * targets[row];
        }

        FindInUse();
        inUse.ForEach(column => Shift(column.Rows, column.Amount, Duals, steps));
        Aim(steps);
        for (var pass = 0; pass < MostPasses && (pass < FewestPasses || work > 0) && !deadline.HasPassed; pass++)
        {
            work -= Sweep(columns, step, steps);
            FindInUse();
            for (var sweep = 0; sweep < SweepsPerPass; sweep++)
            {
                work -= Sweep(inUse, step, steps);
            }
        }

        FindInUse();
        Shortage = Enumerable.Range(1, Rows.Clients).Average(row => Math.Abs(Duals[row] - before[row]) / steps[row]);
        Progress = Enumerable.Range(1, Rows.Clients).Sum(row => Math.Pow(Duals[row] - before[row], 2) / steps[row]);
        columns.ForEach(column =>
            column.IdleRounds = column.Amount > 0 || column.Family == FleetColumn.Omission ? 0 : column.IdleRounds + 1);
        var mostIdleRounds = columns.Sum(column => (long)column.Rows.Length) > MostEntries ? 0 : MostIdleRounds;
        Remove(column => column.IdleRounds > mostIdleRounds);
    }

    [MethodImpl(Inline)]
    private static void Shift(int[] rows, double amount, double[] duals, double[] steps)
    {
        foreach (var row in rows)
        {
            duals[row] -= amount * steps[row];
        }
    }

    [MethodImpl(Hot)]
    private long Sweep(List<FleetColumn> some, double step, double[] steps)
    {
        var (duals, work) = (Duals, 0L);
        random.Shuffle(CollectionsMarshal.AsSpan(some));
        foreach (var column in some)
        {
            work += column.Rows.Length + WorkPerColumn;
            var reducedCost = column.Cost;
            foreach (var row in column.Rows)
            {
                reducedCost -= duals[row];
            }

            if (reducedCost < 0 || column.Amount > 0)
            {
                var change = Math.Max(-column.Amount, -reducedCost / (column.Curvature * step));
                column.Amount += change;
                Shift(column.Rows, change, duals, steps);
            }
        }

        Aim(steps);
        return work;
    }

    [MethodImpl(Hot)]
    private void Aim(double[] steps)
    {
        for (var row = 0; row < Duals.Length; row = Math.Max(row + 1, Rows.LeftOutRow))
        {
            var target = Math.Clamp(targets[row] - (Duals[row] / steps[row]), Rows.Ranges[row].Least, Rows.Ranges[row].Most);
            Duals[row] += (target - targets[row]) * steps[row];
            targets[row] = target;
        }
    }

    [MethodImpl(Hot)]
    private void FindInUse()
    {
        inUse.Clear();
        foreach (var column in columns)
        {
            if (column.Amount > 0)
            {
                inUse.Add(column);
            }
        }
    }

    [MethodImpl(Hot)]
    private void FindRows(FleetColumn column)
    {
        (column.Rows, column.Cost) = column.Family == FleetColumn.Omission
            ? (Rows.OfOmission(column.Route[0]), Rows.Prizes[column.Route[0]])
            : (Rows.Of(column.Family, column.Route), column.Cost);
        column.Curvature = 0;
        foreach (var row in column.Rows)
        {
            column.Curvature += ((2 * tally[row]++) + 1) * scales[row];
        }

        foreach (var row in column.Rows)
        {
            tally[row] = 0;
        }
    }

    private void Remove(Predicate<FleetColumn> isUnwanted) =>
        columns.RemoveAll(column => isUnwanted(column) && byRoute[column.Family].Remove(column.Route));
}
