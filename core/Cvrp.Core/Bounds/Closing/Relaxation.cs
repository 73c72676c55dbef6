using System.Runtime.CompilerServices;

namespace Cvrp.Bounds.Closing;

/// <summary>How much of a route a fractional selection takes.</summary>
internal readonly record struct Share(int Route, double Amount);

/// <summary>The linear program of a branch. It holds few of the routes, and takes in those that its duals underprice.</summary>
internal sealed class Relaxation
{
    public const double Negligible = 1e-6;

    private const int MostPasses = 200;
    private const int PivotsPerRow = 20;
    private const int KeptPerRow = 2;
    private const double LeastUnderpricing = 1e-9;

    private readonly RouteList list;
    private readonly Branch branch;
    private readonly RoutePool pool;
    private readonly DualSimplex program;
    private readonly int firstRoute;

    // The place in the pool of each route in the program, and the reverse as a yes or no.
    private readonly List<int> places = [];
    private readonly bool[] isHeld;
    private Int128 priced;
    private DualSimplex? trial;

    public Relaxation(RouteList list, Branch branch, Deadline deadline)
    {
        (this.list, this.branch, pool, Bound) = (list, branch, new(list, branch), branch.Bound);
        (program, isHeld) = (new(pool.Ranges), new bool[pool.Routes.Length]);

        // Any row can be met at a price above the goal, so the program always has an optimum.
        foreach (var (row, range) in pool.Ranges.Index().Where(row => row.Item.Least > 0))
        {
            program.Add(2 + (1.5 * list.Goal / list.UsualCost), [row], range.Least);
        }

        firstRoute = program.Count;
        Array.ForEach(branch.Basic, route => Hold(pool.PlaceOf(route)));
        list.Work += program.Install([.. Enumerable.Range(firstRoute, places.Count)], branch.Tight, deadline);
        Array.ForEach(branch.Promising, route => Hold(pool.PlaceOf(route)));
    }

    /// <summary>As <see cref="Branch.Bound"/>. It comes from the pool's own arithmetic, never from the simplex.</summary>
    public long Bound { get; private set; }

    /// <summary>The fractional selection after <see cref="Solve"/>.</summary>
    public Share[] Shares { get; private set; } = [];

    /// <summary>Ends early once the bound reaches the goal. A selection that comes out whole is offered to the list.</summary>
    public void Solve(long goal, Deadline deadline)
    {
        var limit = (goal / list.UsualCost * (1 + LeastUnderpricing)) + Negligible;
        for (var (pass, isOpen) = (0, true); isOpen; pass++)
        {
            list.Work += program.Solve(limit, PivotsPerRow * pool.Ranges.Length, deadline);
            priced = pool.Price(Duals());
            Bound = (long)Int128.Clamp(priced, Bound, Math.Max(Bound, goal));
            isOpen = Bound < goal && pass < MostPasses && !deadline.HasPassed && HoldUnderpriced();
        }

        Shares = [.. Enumerable.Range(0, places.Count)
            .Where(index => program.Value(firstRoute + index) > Negligible && pool.IsOpen(places[index]))
            .Select(index => new Share(pool.Routes[places[index]], program.Value(firstRoute + index)))];
        if (Array.TrueForAll(Shares, share => share.Amount > 1 - Negligible))
        {
            list.Offer(Array.ConvertAll(Shares, share => share.Route));
        }
    }

    /// <summary>Narrows the branch to the selections with this route.</summary>
    public void Take(int route)
    {
        pool.CloseRivalsOf(pool.PlaceOf(route));
        for (var index = 0; index < places.Count; index++)
        {
            program.Limit(firstRoute + index, 0, pool.IsOpen(places[index]) ? 1 : 0);
        }
    }

    /// <summary>After <see cref="Solve"/>: the branch less its slack cuts, and the routes of no selection below the goal.</summary>
    public Branch Narrowed(long goal)
    {
        var rows = branch.Ranges.Length;
        var cuts = branch.Cuts.Where((_, cut) => !program.IsBasic(rows + cut)).ToArray();
        var held = Enumerable.Range(0, places.Count).ToLookup(index => program.IsBasic(firstRoute + index), index => places[index]);
        var cheapest = held[false].Where(pool.IsOpen).OrderBy(at => pool.ReducedCosts[at]).Take(KeptPerRow * pool.Ranges.Length);
        list.Work += 200L * places.Count;
        return new(pool.OpenBelow((long)Int128.Clamp(goal - priced, 1, long.MaxValue)), branch.Ranges, cuts, Bound)
        {
            Depth = branch.Depth,
            Promising = [.. cheapest.Select(at => pool.Routes[at])],
            Basic = [.. held[true].Select(at => pool.Routes[at])],
            Tight = [.. Enumerable.Range(0, rows).Where(row => !program.IsBasic(row)), .. Enumerable.Range(rows, cuts.Length)],
        };
    }

    /// <summary>An estimate of how much the bound rises on one side of a split, from a few pivots.</summary>
    public double Gain(Side side, int pivots, long goal, Deadline deadline)
    {
        trial ??= new(pool.Ranges);
        list.Work += trial.CopyFrom(program) + (20L * places.Count);
        for (var row = 0; row < side.Ranges.Length; row++)
        {
            trial.Limit(row, side.Ranges[row].Least, side.Ranges[row].Most);
        }

        for (var index = 0; side.Keeps is not null && index < places.Count; index++)
        {
            if (!side.Keeps(pool.Routes[places[index]]))
            {
                trial.Limit(firstRoute + index, 0, 0);
            }
        }

        list.Work += trial.Solve(goal / list.UsualCost, pivots, deadline);
        return Math.Min(trial.Objective * list.UsualCost, goal) - (program.Objective * list.UsualCost);
    }

    // A route that is taken whole may be overpaid. Its rows give that back, which raises the reduced costs of its rivals.
    private double[] Duals()
    {
        var duals = new double[pool.Ranges.Length];
        for (var row = 0; row < duals.Length; row++)
        {
            duals[row] = program.ReducedCost(row) * list.UsualCost;
        }

        for (var index = 0; index < places.Count; index++)
        {
            if (program.ReducedCost(firstRoute + index) is < 0 and var surplus && program.Value(firstRoute + index) > 0)
            {
                var rows = Array.FindAll(list.Routes[pool.Routes[places[index]]].Rows, row => list.IsOnce[row]);
                Array.ForEach(rows, row => duals[row] += surplus * list.UsualCost / rows.Length);
            }
        }

        return duals;
    }

    // Takes in the most underpriced route through each row.
    [MethodImpl(Hot)]
    private bool HoldUnderpriced()
    {
        var (best, before, costs) = (new int[list.Ranges.Length], places.Count, pool.ReducedCosts);
        Array.Fill(best, -1);
        for (var (at, limit) = (0, (long)(-LeastUnderpricing * list.UsualCost)); at < costs.Length; at++)
        {
            if (costs[at] < limit && !isHeld[at])
            {
                foreach (var row in list.Routes[pool.Routes[at]].Rows)
                {
                    best[row] = best[row] < 0 || costs[at] < costs[best[row]] ? at : best[row];
                }
            }
        }

        Array.ForEach(best, Hold);
        return places.Count > before;
    }

    private void Hold(int at)
    {
        if (at >= 0 && !isHeld[at])
        {
            isHeld[at] = true;
            places.Add(at);
            program.Add(list.Routes[pool.Routes[at]].Cost / list.UsualCost, pool.Entries(at), pool.IsOpen(at) ? 1 : 0);
        }
    }
}
