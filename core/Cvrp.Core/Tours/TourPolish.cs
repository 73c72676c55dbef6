using System.Runtime.CompilerServices;

namespace Cvrp.Tours;

/// <summary>
/// Shortens a tour through any of the clients by exchanging neighbouring segments (Or-opt, of any length) and,
/// on symmetric costs, by 2-opt.
/// It makes only improving moves, so the tour keeps its α.
/// </summary>
internal sealed class TourPolish
{
    private const int Neighbours = 8;
    private const int Absent = -1;

    // A move takes time in proportion to the nodes that it shifts, which on huge tours would be quadratic in all.
    private const int MostShifted = 3000;

    // A gain must exceed the rounding error of the legs that it removes, or moves could go round in circles.
    private const double Shrink = 1 - 1e-12;

    private readonly Problem problem;
    private readonly int[] near;
    private readonly int[] nearCount;
    private readonly int[] cycle;
    private readonly int[] placeOf;
    private readonly bool[] isWaiting;
    private readonly Queue<int> waiting = new();

    private TourPolish(Problem problem, int[] clients)
    {
        (this.problem, cycle) = (problem, [0, .. clients]);
        (placeOf, isWaiting) = (new int[problem.Clients + 1], new bool[problem.Clients + 1]);
        Array.Fill(placeOf, Absent);
        for (var place = 0; place < cycle.Length; place++)
        {
            placeOf[cycle[place]] = place;
        }

        (near, nearCount) = (new int[placeOf.Length * Neighbours], new int[placeOf.Length]);
        foreach (var node in cycle)
        {
            foreach (var other in problem.Neighbours[node])
            {
                if (placeOf[other] != Absent && nearCount[node] < Neighbours)
                {
                    near[(node * Neighbours) + nearCount[node]++] = other;
                }
            }
        }

        Wake(cycle);
    }

    public static int[] Improve(Problem problem, int[] clients, Deadline deadline)
    {
        if (clients.Length < 2 || deadline.HasPassed)
        {
            return clients;
        }

        TourPolish polish = new(problem, clients);
        while (!deadline.HasPassed && polish.waiting.TryDequeue(out var node))
        {
            polish.isWaiting[node] = false;
            _ = (problem.IsSymmetric && (polish.TryTwoOpt(node, 1) || polish.TryTwoOpt(node, -1))) || polish.TryExchange(node);
        }

        var depot = polish.placeOf[0];
        return [.. polish.cycle.AsSpan(depot + 1), .. polish.cycle.AsSpan(0, depot)];
    }

    // Replaces a–a2 and b–b2 by a–b and a2–b2, where a2 and b2 lie one step on.
    private bool TryTwoOpt(int a, int step)
    {
        var a2 = Beside(a, step);
        var removed = Cost(a, a2);
        foreach (var b in Near(a))
        {
            var added = Cost(a, b);
            if (added >= removed)
            {
                break;
            }

            var b2 = Beside(b, step);
            var (first, last) = step > 0 ? (a2, b) : (b, a2);
            var inside = Steps(first, last) + 1;
            var length = Math.Min(inside, cycle.Length - inside);
            if (length <= MostShifted && added + Cost(a2, b2) < (removed + Cost(b, b2)) * Shrink)
            {
                Reverse(placeOf[length == inside ? first : Beside(last, 1)], length);
                Wake([a, a2, b, b2]);
                return true;
            }
        }

        return false;
    }

    // Turns a a2…b b2…c c2 into a b2…c a2…b c2, which reverses nothing.
    private bool TryExchange(int a)
    {
        var a2 = Beside(a, 1);
        foreach (var b2 in Near(a))
        {
            var (removed, added) = (Cost(a, a2), Cost(a, b2));
            if (added >= removed)
            {
                continue;
            }

            var b = Beside(b2, -1);
            removed += Cost(b, b2);
            foreach (var c2 in Near(b))
            {
                var c = Beside(c2, -1);
                if (Steps(a2, c2) > Steps(a2, b2) && added + Cost(b, c2) + Cost(c, a2) < (removed + Cost(c, c2)) * Shrink
                    && TrySwap(a2, b2, c2))
                {
                    Wake([a, a2, b, b2, c, c2]);
                    return true;
                }
            }
        }

        return false;
    }

    // Swapping any two of the three segments that start at these nodes gives the same cycle, so the longest stays put.
    private bool TrySwap(int first, int second, int third)
    {
        while (Steps(third, first) < Math.Max(Steps(first, second), Steps(second, third)))
        {
            (first, second, third) = (second, third, first);
        }

        var (start, left, right) = (placeOf[first], Steps(first, second), Steps(second, third));
        if (left + right > MostShifted)
        {
            return false;
        }

        Reverse(start, left + right);
        Reverse(start, right);
        Reverse(start + right, left);
        return true;
    }

    private void Reverse(int start, int length)
    {
        for (var (low, high) = (start, start + length - 1); low < high; low++, high--)
        {
            var (x, y) = (Wrap(low), Wrap(high));
            (cycle[x], cycle[y]) = (cycle[y], cycle[x]);
            (placeOf[cycle[x]], placeOf[cycle[y]]) = (x, y);
        }
    }

    private void Wake(ReadOnlySpan<int> nodes)
    {
        foreach (var node in nodes)
        {
            if (!isWaiting[node])
            {
                isWaiting[node] = true;
                waiting.Enqueue(node);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double Cost(int from, int to) => problem.Cost(from, to);

    private ReadOnlySpan<int> Near(int node) => near.AsSpan(node * Neighbours, nearCount[node]);

    private int Beside(int node, int step) => cycle[Wrap(placeOf[node] + step)];

    private int Steps(int from, int to) => Wrap(placeOf[to] - placeOf[from]);

    private int Wrap(int place) => place < 0 ? place + cycle.Length : place < cycle.Length ? place : place - cycle.Length;
}
