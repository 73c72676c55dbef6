using System.Runtime.CompilerServices;

namespace Cvrp.Bounds.Fleets;

/// <summary>
/// The few legs that a quick labelling tries from each client: the cheapest that windows allow, and those that exact rounds used.
/// </summary>
internal sealed class Shortlists
{
    private const int Nearest = 10;
    private const int Longest = 60;

    // What waiting counts for, against driving.
    private const double Patience = 0.1;

    /// <summary>The course must run forward.</summary>
    [MethodImpl(Hot)]
    public Shortlists(Course course, Deadline deadline)
    {
        var nodes = course.Cost.Legs.Length;
        (Leaving, Entering) = ([.. Enumerable.Repeat<ushort[]>([], nodes)], [.. Enumerable.Repeat<ushort[]>([], nodes)]);
        var (clients, gaps) = (new int[Nearest], new double[Nearest]);
        for (var index = 2; index < 2 * nodes && !deadline.HasPassed; index++)
        {
            var (node, leaves) = (index / 2, index % 2 == 0);
            var nearest = new NearestSoFar(clients, gaps);
            Array.Clear(clients);
            for (var other = 1; other < nodes && course.Allows[node]; other++)
            {
                var (from, to) = leaves ? (node, other) : (other, node);
                if (course.Cost.Legs[from][to] is var cost && cost < Math.Min(Ticks.Closed, nearest.Farthest) && course.Allows[other]
                    && course.Time.Visit[from] + course.Time.Legs[from][to] is var busy
                    && (long)course.Opens[from] + busy <= course.Closes[to])
                {
                    nearest.Offer(other,
                        cost * (1 + (Patience * Math.Max(0, (double)course.Opens[to] - course.Closes[from] - busy) / Math.Max(1, busy))));
                }
            }

            foreach (var other in clients.Where(other => other > 0))
            {
                Add(leaves ? node : other, leaves ? other : node);
            }
        }
    }

    /// <summary>By the client that a leg leaves.</summary>
    public ushort[][] Leaving { get; }

    /// <summary>By the client that a leg enters.</summary>
    public ushort[][] Entering { get; }

    public void Learn(int[] route)
    {
        for (var at = 1; at < route.Length; at++)
        {
            Add(route[at - 1], route[at]);
        }
    }

    private void Add(int from, int to)
    {
        if (Math.Max(Leaving[from].Length, Entering[to].Length) < Longest && !Leaving[from].Contains((ushort)to))
        {
            (Leaving[from], Entering[to]) = ([.. Leaving[from], (ushort)to], [.. Entering[to], (ushort)from]);
        }
    }
}
