using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cvrp.Bounds.Routes;

/// <summary>A route in the master problem, and how much of it the fractional plan drives.</summary>
internal sealed class Column(int[] route, double cost)
{
    public int[] Route => route;

    public double Cost => cost;

    public double Amount { get; set; }

    /// <summary>The rows that it counts in, each as often as it counts.</summary>
    public int[] Rows { get; set; } = [];

    /// <summary>How much its reduced cost rises for each unit of it, at a step of 1.</summary>
    public double Curvature { get; set; }

    public int IdleRounds { get; set; }
}

/// <summary>
/// The set-partitioning LP over the routes found so far, by the method of multipliers: coordinate descent on the routes'
/// amounts, while each dual moves by a step times its row's shortage. Short steps keep the duals from swinging, and a
/// round costs little even at thousands of rows. Nothing here needs to be exact, since any duals give a true bound.
/// </summary>
internal sealed class Master
{
    // A pass sweeps all columns once, and then those in use several times.
    private const int FewestPasses = 3;
    private const int MostPasses = 100;
    private const int SweepsPerPass = 8;
    private const int WorkPerColumn = 10;

    // Long routes through many clients would fill the memory, so beyond this many entries no idle column stays.
    private const int MostEntries = 4_000_000;
    private const int MostIdleRounds = 15;

    private const double CutScale = 0.5;
    private const double Slack = 0.02;

    private readonly Network network;
    private readonly List<Column> columns = [];
    private readonly List<Column> inUse = [];
    private readonly Dictionary<int[], Column> byRoute = new(SameClients.Comparer);
    private readonly Random random = new(1);

    // By row: the length of its steps, the value within its range that it aims at, and room for counting.
    private double[] scales;
    private double[] targets;
    private int[] tally;

    /// <summary>Starts without cuts, from duals for the fleet and the clients, and a scale for the steps of each.</summary>
    public Master(Network network, Rows rows, double[] duals, double[] scales)
    {
        (this.network, Rows, Duals, this.scales) = (network, rows, duals, scales);
        (targets, tally) = (Array.ConvertAll(rows.Ranges, range => range.Least), new int[duals.Length]);
    }

    public Rows Rows { get; private set; }

    /// <summary>By row, in ticks.</summary>
    public double[] Duals { get; private set; }

    /// <summary>The fractional plan after the last <see cref="Step"/>.</summary>
    public IReadOnlyList<Column> InUse => inUse;

    /// <summary>How far that plan is from visiting each client once, on average.</summary>
    public double Shortage { get; private set; } = 1;

    /// <summary>The cuts that the fractional plan meets with no room to spare.</summary>
    public IEnumerable<Cut> TightCuts => Rows.Cuts.Where((cut, index) =>
        Math.Min(targets[network.Count + index] - cut.Range.Least, cut.Range.Most - targets[network.Count + index]) < Slack);

    public void Add(int[] route, double amount = 0)
    {
        if (!byRoute.TryGetValue(route, out var column))
        {
            var cost = (double)network.Leg(route[^1], 0);
            for (var at = 0; at < route.Length; at++)
            {
                cost += network.Leg(at == 0 ? 0 : route[at - 1], route[at]);
            }

            columns.Add(byRoute[route] = column = new(route, cost));
            FindRows(column);
        }

        column.Amount += amount;
    }

    /// <summary>
    /// Changes the cuts, of which those that stay keep their duals, and drops the routes that are no longer allowed.
    /// Such a route hands its amount to the one without its repeated visits.
    /// </summary>
    public void Restate(Rows rows, Predicate<int[]> isAllowed, Deadline deadline)
    {
        var nodes = network.Count;
        var oldRows = Rows.Cuts.Index().ToDictionary(cut => cut.Item, cut => nodes + cut.Index);
        Duals = [.. Duals[..nodes], .. rows.Cuts.Select(cut => oldRows.TryGetValue(cut, out var row) ? Duals[row] : 0)];
        targets = [.. targets[..nodes], .. rows.Cuts.Select(cut => oldRows.TryGetValue(cut, out var row) ? targets[row] : 0)];
        scales = [.. scales[..nodes], .. rows.Cuts.Select(cut => CutScale * cut.Clients.Average(client => scales[client]))];
        (Rows, tally) = (rows, new int[Duals.Length]);
        var barred = new HashSet<Column>();
        foreach (var column in columns)
        {
            if (deadline.HasPassed || !isAllowed(column.Route))
            {
                barred.Add(column);
            }
            else
            {
                FindRows(column);
            }
        }

        Remove(barred.Contains);
        foreach (var column in barred.Where(column => column.Amount > 0 && !deadline.HasPassed))
        {
            Add([.. column.Route.Distinct()], column.Amount);
        }
    }

    /// <summary>Moves the duals by one proximal step, reading about so many entries of the columns.</summary>
    [MethodImpl(Hot)]
    public void Step(double step, long work, Deadline deadline)
    {
        var (steps, before) = (Array.ConvertAll(scales, scale => scale * step), Duals[..network.Count]);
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
            for (var sweep = 0; sweep < SweepsPerPass && !deadline.HasPassed; sweep++)
            {
                work -= Sweep(inUse, step, steps);
            }
        }

        FindInUse();
        Shortage = Enumerable.Range(1, network.Count - 1).Average(row => Math.Abs(Duals[row] - before[row]) / steps[row]);
        columns.ForEach(column => column.IdleRounds = column.Amount > 0 ? 0 : column.IdleRounds + 1);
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

    // Gives each column in turn the amount at which its reduced cost is zero, or none. A random order converges far sooner.
    [MethodImpl(Hot)]
    private long Sweep(List<Column> some, double step, double[] steps)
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

    // Moves each inequality's target so that its dual is zero, as far as its range allows.
    [MethodImpl(Hot)]
    private void Aim(double[] steps)
    {
        for (var row = 0; row < Duals.Length; row = Math.Max(row + 1, network.Count))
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
    private void FindRows(Column column)
    {
        (column.Rows, column.Curvature) = (Rows.Of(column.Route), 0);
        foreach (var row in column.Rows)
        {
            column.Curvature += ((2 * tally[row]++) + 1) * scales[row];
        }

        foreach (var row in column.Rows)
        {
            tally[row] = 0;
        }
    }

    private void Remove(Predicate<Column> isUnwanted) =>
        columns.RemoveAll(column => isUnwanted(column) && byRoute.Remove(column.Route));
}
