using System.Runtime.CompilerServices;

namespace Cvrp.Bounds.Fleets;

/// <summary>A cost for each node and each level of the two side gauges, which never rises with a level. A row holds all nodes.</summary>
internal sealed class Ceilings
{
    private int firstShift;
    private int secondShift;
    private int firstLevels;
    private int secondLevels;
    private int width;

    public int[] Costs { get; private set; } = [];

    /// <summary>The nodes that the course does not allow get the lowest cost of all.</summary>
    public void Reset(Course course, int cost, int bits)
    {
        bits = course.SideGauges > 1 ? bits - 2 : bits;
        (firstShift, secondShift) = (ShiftFor(course.First.Limit, bits), ShiftFor(course.Second.Limit, bits));
        (firstLevels, secondLevels, width) =
            ((course.First.Limit >> firstShift) + 1, (course.Second.Limit >> secondShift) + 1, course.Allows.Length);
        Costs = Costs.Length < firstLevels * secondLevels * width ? new int[firstLevels * secondLevels * width] : Costs;
        for (var node = 0; node < width; node++)
        {
            Costs[node] = course.Allows[node] ? cost : int.MinValue;
        }

        for (var row = 1; row < firstLevels * secondLevels; row++)
        {
            Array.Copy(Costs, 0, Costs, row * width, width);
        }
    }

    /// <summary>Where the row for these amounts starts.</summary>
    [MethodImpl(Inline)]
    public int RowOf(int first, int second) => (((first >> firstShift) * secondLevels) + (second >> secondShift)) * width;

    /// <summary>Lowers the rows that are wholly at or above the amounts, or else those that reach them.</summary>
    [MethodImpl(Hot)]
    public void Lower(int node, int first, int second, int cost, bool wholly)
    {
        var (lowest, costs) = ((second + (wholly ? (1 << secondShift) - 1 : 0)) >> secondShift, Costs);
        for (var level = (first + (wholly ? (1 << firstShift) - 1 : 0)) >> firstShift; level < firstLevels; level++)
        {
            var (start, end) = ((((level * secondLevels) + lowest) * width) + node, (level + 1) * secondLevels * width);
            var at = start;
            for (; at < end && costs[at] > cost; at += width)
            {
                costs[at] = cost;
            }

            if (at == start)
            {
                return;
            }
        }
    }

    private static int ShiftFor(int limit, int bits) => Math.Max(0, int.Log2(limit) + 1 - bits);
}
