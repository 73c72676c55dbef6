using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cvrp.Bounds.Routes;

/// <summary>A route in a master problem, and how much of it the fractional plan drives.</summary>
internal sealed class Column(int[] route, double cost)
{
    /// <summary>The family of a column that leaves its one client out.</summary>
    public const int Omission = -1;

    public int[] Route => route;

    public double Cost { get; set; } = cost;

    /// <summary>Under rules, by index.</summary>
    public int Family { get; init; }

    public double Amount { get; set; }

    /// <summary>The rows that it counts in, each as often as it counts.</summary>
    public int[] Rows { get; set; } = [];

    /// <summary>How much its reduced cost rises for each unit of it, at a step of 1.</summary>
    public double Curvature { get; set; }

    public int IdleRounds { get; set; }
}

/// <summary>
/// Solves a set-partitioning LP by the method of multipliers: coordinate descent on the columns' amounts, while each dual moves by a
/// step times its row's shortage. Short steps keep the duals from swinging, and a round costs little even at thousands of rows.
/// Nothing here needs to be exact, since any duals give a true bound.
/// </summary>
/// <param name="nodes">Row 0 counts the routes, and the clients' rows follow it.</param>
/// <param name="ranges">By row. There are no cuts yet.</param>
/// <param name="duals">By row, to start from.</param>
/// <param name="scales">By row, the length of its steps.</param>
internal sealed class Descent(int nodes, (double Least, double Most)[] ranges, double[] duals, double[] scales)
{
    // A pass sweeps all columns once, and then those in use several times.
    private const int FewestPasses = 3;
    private const int MostPasses = 100;
    private const int SweepsPerPass = 8;
    private const int WorkPerColumn = 10;

    // Long routes through many clients would fill the memory, so beyond this many entries no idle column stays.
    private const int MostEntries = 4_000_000;

    private const double CutScale = 0.5;
    private const double Slack = 0.02;

    private readonly List<Column> inUse = [];
    private readonly Random random = new(1);
    private Cut[] cuts = [];

    // By row: the value within its range that it aims at, and room for counting.
    private double[] targets = Array.ConvertAll(ranges, range => range.Least);
    private int[] tally = new int[duals.Length];

    public List<Column> Columns { get; } = [];

    /// <summary>By row, in ticks.</summary>
    public double[] Duals => duals;

    /// <summary>The fractional plan after the last <see cref="Step"/>.</summary>
    public IReadOnlyList<Column> InUse => inUse;

    /// <summary>How far that plan is from covering each client once, on average.</summary>
    public double Shortage { get; private set; } = 1;

    /// <summary>What the last step would have added to the duals' value, had no new route held them back.</summary>
    public double Progress { get; private set; } = double.PositiveInfinity;

    /// <summary>The cuts that the fractional plan meets with no room to spare.</summary>
    public IEnumerable<(Cut Cut, double Dual)> TightCuts => cuts.Select((cut, index) => (Cut: cut, Row: FirstCut + index))
        .Where(own => Math.Min(targets[own.Row] - own.Cut.Range.Least, own.Cut.Range.Most - targets[own.Row]) < Slack)
        .Select(own => (own.Cut, duals[own.Row]));

    /// <summary>Whether idle columns take too much memory.</summary>
    public bool IsCrowded => Columns.Sum(column => (long)column.Rows.Length) > MostEntries;

    private int FirstCut => duals.Length - cuts.Length;

    /// <summary>Changes the rows, which end with the cuts. Cuts that stay keep their duals. Every column must be placed anew.</summary>
    public void Restate((double Least, double Most)[] newRanges, Cut[] newCuts)
    {
        var first = FirstCut;
        var oldRows = cuts.Index().ToDictionary(cut => cut.Item, cut => first + cut.Index);
        duals = [.. duals[..first], .. newCuts.Select(cut => oldRows.TryGetValue(cut, out var row) ? duals[row] : 0)];
        targets = [.. targets[..first], .. newCuts.Select(cut => oldRows.TryGetValue(cut, out var row) ? targets[row] : 0)];
        scales = [.. scales[..first], .. newCuts.Select(cut => CutScale * cut.Clients.Average(client => scales[client]))];
        (ranges, cuts, tally) = (newRanges, newCuts, new int[duals.Length]);
    }

    /// <summary>Says in which rows a column counts.</summary>
    [MethodImpl(Hot)]
    public void Place(Column column, int[] rows)
    {
        (column.Rows, column.Curvature) = (rows, 0);
        foreach (var row in rows)
        {
            column.Curvature += ((2 * tally[row]++) + 1) * scales[row];
        }

        foreach (var row in rows)
        {
            tally[row] = 0;
        }
    }

    /// <summary>Moves the duals by one proximal step, reading about so many entries of the columns.</summary>
    [MethodImpl(Hot)]
    public void Step(double step, long work, Deadline deadline)
    {
        var (steps, before) = (Array.ConvertAll(scales, scale => scale * step), duals[..nodes]);
        for (var row = 0; row < duals.Length; row++)
        {
            duals[row] += steps[row] * targets[row];
        }

        FindInUse();
        inUse.ForEach(column => Shift(column.Rows, column.Amount, duals, steps));
        Aim(steps);
        for (var pass = 0; pass < MostPasses && (pass < FewestPasses || work > 0) && !deadline.HasPassed; pass++)
        {
            work -= Sweep(Columns, step, steps);
            FindInUse();
            for (var sweep = 0; sweep < SweepsPerPass && !deadline.HasPassed; sweep++)
            {
                work -= Sweep(inUse, step, steps);
            }
        }

        FindInUse();
        Shortage = Enumerable.Range(1, nodes - 1).Average(row => Math.Abs(duals[row] - before[row]) / steps[row]);
        Progress = Enumerable.Range(1, nodes - 1).Sum(row => Math.Pow(duals[row] - before[row], 2) / steps[row]);
        Columns.ForEach(column => column.IdleRounds = column.Amount > 0 ? 0 : column.IdleRounds + 1);
    }

    [MethodImpl(Inline)]
    private static void Shift(int[] rows, double amount, double[] prices, double[] steps)
    {
        foreach (var row in rows)
        {
            prices[row] -= amount * steps[row];
        }
    }

    // Gives each column in turn the amount at which its reduced cost is zero, or none. A random order converges far sooner.
    [MethodImpl(Hot)]
    private long Sweep(List<Column> some, double step, double[] steps)
    {
        var (prices, work) = (duals, 0L);
        random.Shuffle(CollectionsMarshal.AsSpan(some));
        foreach (var column in some)
        {
            work += column.Rows.Length + WorkPerColumn;
            var reducedCost = column.Cost;
            foreach (var row in column.Rows)
            {
                reducedCost -= prices[row];
            }

            if (reducedCost < 0 || column.Amount > 0)
            {
                var change = Math.Max(-column.Amount, -reducedCost / (column.Curvature * step));
                column.Amount += change;
                Shift(column.Rows, change, prices, steps);
            }
        }

        Aim(steps);
        return work;
    }

    // Moves each inequality's target so that its dual is zero, as far as its range allows.
    [MethodImpl(Hot)]
    private void Aim(double[] steps)
    {
        for (var row = 0; row < duals.Length; row = Math.Max(row + 1, nodes))
        {
            var target = Math.Clamp(targets[row] - (duals[row] / steps[row]), ranges[row].Least, ranges[row].Most);
            duals[row] += (target - targets[row]) * steps[row];
            targets[row] = target;
        }
    }

    [MethodImpl(Hot)]
    private void FindInUse()
    {
        inUse.Clear();
        foreach (var column in Columns)
        {
            if (column.Amount > 0)
            {
                inUse.Add(column);
            }
        }
    }
}
