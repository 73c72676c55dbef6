namespace Cvrp.Bounds.Closing;

/// <summary>
/// Finds the cheapest selection of listed routes that keeps each row's range, by branch and cut, or proves that none costs less than
/// a goal. Floating point only steers it: each bound and each route that is dropped rests on <see cref="RoutePool.Price"/>.
/// </summary>
internal sealed class ListSolver
{
    private const int FirstRoutesPerRow = 4;
    private const int MostCuts = 600;

    // Another round of cuts follows one that closed this share of the gap.
    private const double WorthwhileAtRoot = 0.01;
    private const double WorthwhileBelow = 0.08;

    // The shares of the work that go to finding selections. Pieces get the most while they gain.
    private const double WorkShareOfDives = 0.1;
    private const long LeastWorkOfDive = 10_000_000;
    private const double MostPieceShare = 0.5;
    private const double LeastPieceShare = 0.05;
    private const double PieceShareDecay = 0.97;
    private const double NoiseOfLaterDives = 0.3;

    // Beyond this many routes in the open branches, the deepest comes first, which frees memory.
    private const long MostRoutesHeld = 40_000_000;

    private readonly RouteList list;
    private readonly Func<long> goal;
    private readonly Splits splits;
    private readonly Reselection reselection;
    private readonly PriorityQueue<Branch, long> open = new();
    private readonly Stack<Branch> urgent = [];
    private bool hasStarted;
    private long routesHeld;
    private long workOfDives;
    private long workOfPieces;
    private double pieceShare = MostPieceShare;
    private long reported = long.MinValue;

    /// <param name="routes">The most promising first. Each covers a row whose range is from one to one.</param>
    /// <param name="rows">Between how many routes of a selection cover each row.</param>
    /// <param name="goal">Only selections that cost less are of interest. It may fall at any time.</param>
    public ListSolver(ListedRoute[] routes, (int Least, int Most)[] rows, Func<long> goal)
    {
        list = new(routes, rows, goal, selection => Found?.Invoke(selection));
        (splits, reselection, this.goal) = (new(list), new(list), goal);
    }

    /// <summary>No higher bound is needed, though dearer selections are still welcome.</summary>
    public long Enough { get; init; } = long.MaxValue;

    /// <summary>Cuts to start with, which every selection of interest must keep.</summary>
    public ListCut[] Cuts { get; init; } = [];

    /// <summary>A selection to improve on, as indices of routes.</summary>
    public int[]? Start { get; init; }

    /// <summary>Whether this is one of the <see cref="Reselection"/> of another list, which has none of its own.</summary>
    public bool IsPiece { get; init; }

    /// <summary>Hears of each selection below the goal, as indices of routes.</summary>
    public Action<int[]>? Found { get; init; }

    /// <summary>Hears of each better bound.</summary>
    public Action<long>? Proved { get; init; }

    public bool IsDone => hasStarted && Lowest >= Target;

    /// <summary>So far, in steps of about a nanosecond.</summary>
    public long Work => list.Work;

    private long Target => Math.Min(list.Goal, Enough);

    private long Lowest =>
        urgent.Aggregate(open.TryPeek(out _, out var bound) ? bound : long.MaxValue, (low, next) => Math.Min(low, next.Bound));

    /// <summary>Goes on for about so much more work. No selection costs less than the result.</summary>
    public long Solve(long work, Deadline deadline)
    {
        var end = list.Work + Math.Min(work, long.MaxValue / 2);
        if (!hasStarted && !list.IsContradictory)
        {
            int[] all = [.. Enumerable.Range(0, list.Routes.Length)];
            ArgumentOutOfRangeException.ThrowIfGreaterThan(list.Ranges.Length + (2 * MostCuts), RouteList.MostRows);
            Push(new(all, list.Ranges, [.. Cuts.Take(MostCuts)], 0) { Promising = [.. all.Take(FirstRoutesPerRow * list.Ranges.Length)] });
        }

        if (!hasStarted && Start is not null)
        {
            list.Offer(Start);
        }

        hasStarted = true;
        while (!IsDone && list.Work < end && !deadline.HasPassed)
        {
            var branch = urgent.TryPop(out var next) ? next : open.Dequeue();
            routesHeld -= SizeOf(branch);
            if (branch.Bound < Target)
            {
                Explore(branch, work, deadline);
            }

            Report();
        }

        return Report();
    }

    private static long SizeOf(Branch branch) => branch.Routes.Length + branch.Promising.Length + (4L * branch.Ranges.Length);

    // One round on a branch: its linear program, and then either more cuts or a split. What remains of it is open again.
    private void Explore(Branch branch, long work, Deadline deadline)
    {
        var relaxation = new Relaxation(list, branch, deadline);
        relaxation.Solve(branch.Depth == 0 ? list.Goal : Target, deadline);
        if (relaxation.Bound >= list.Goal || (relaxation.Bound >= Target && branch.Depth > 0))
        {
            return;
        }

        var narrowed = relaxation.Narrowed(Target);
        LookForSelections(relaxation, work, deadline);
        if (narrowed.Bound >= Target)
        {
            return;
        }

        var (gain, gap) = ((double)narrowed.Bound - branch.Bound, (double)Target - narrowed.Bound);
        var isWorthCutting = branch.Keeps is not null || gain > gap * (branch.Depth == 0 ? WorthwhileAtRoot : WorthwhileBelow);
        var room = Math.Min(MostCuts - narrowed.Cuts.Length, 20 + (list.Ranges.Length / 3));
        if (isWorthCutting && room > 0 && new MajoritySearch(list, relaxation.Shares).Find(room, deadline) is { Length: > 0 } cuts)
        {
            Push(narrowed with { Cuts = [.. narrowed.Cuts, .. cuts] });
        }
        else if (splits.Choose(narrowed, relaxation, Target, deadline) is { } sides)
        {
            Array.ForEach(sides, side => Push(narrowed with { Keeps = side.Keeps, Ranges = side.Ranges, Depth = branch.Depth + 1 }));
        }
        else
        {
            list.Offer(narrowed.Routes);
        }
    }

    private void LookForSelections(Relaxation relaxation, long work, Deadline deadline)
    {
        if (workOfDives <= WorkShareOfDives * list.Work)
        {
            var (before, noise) = (list.Work, workOfDives == 0 ? 0 : NoiseOfLaterDives);
            Dive.From(list, relaxation.Narrowed(list.Goal), noise, Math.Max(LeastWorkOfDive, before + (work / 4)), deadline);
            workOfDives += list.Work - before;
        }

        while (!IsPiece && list.Best is { } selection && relaxation.Bound < list.Goal && workOfPieces < pieceShare * list.Work
            && !deadline.HasPassed)
        {
            var (before, cost) = (list.Work, list.BestCost);
            reselection.Improve(selection, relaxation.Shares, deadline);
            workOfPieces += list.Work - before;
            pieceShare = list.BestCost < cost ? MostPieceShare : Math.Max(LeastPieceShare, pieceShare * PieceShareDecay);
        }
    }

    private void Push(Branch branch)
    {
        routesHeld += SizeOf(branch);
        if (routesHeld > MostRoutesHeld)
        {
            urgent.Push(branch);
        }
        else
        {
            open.Enqueue(branch, branch.Bound);
        }
    }

    private long Report()
    {
        var bound = Math.Min(Lowest, Target);

        // If none costs as little as the dearest, there is none.
        bound = bound > list.Dearest ? Math.Max(bound, Math.Min(goal(), Enough)) : bound;
        if (bound > reported)
        {
            Proved?.Invoke(reported = bound);
        }

        return bound;
    }
}
