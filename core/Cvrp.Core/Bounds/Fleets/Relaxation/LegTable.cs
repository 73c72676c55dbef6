using System.Runtime.CompilerServices;
using Cvrp.Rules;

namespace Cvrp.Bounds.Fleets;

/// <summary>What a kind's legs count for: so many ticks for each unit of length, and for each unit of time before its speed.</summary>
internal sealed record LegRate(Distances Lengths, Distances Times, double PerLength, double PerTime)
{
    public static LegRate Of(Kind kind, double perLength, double perTime) => new(kind.Lengths, kind.Times, perLength, perTime / kind.Speed);

    /// <summary>+∞ on a closed road.</summary>
    public double this[int from, int to]
    {
        [MethodImpl(Inline)]
        get
        {
            if (from == Instance.Nowhere || to == Instance.Nowhere)
            {
                return 0;
            }

            var length = Lengths[from, to];
            var time = Times == Lengths ? length : Times[from, to];
            return double.IsFinite(length + time)
                ? Math.Min((length * PerLength) + (time * PerTime), double.MaxValue)
                : double.PositiveInfinity;
        }
    }
}

/// <summary>The legs between clients in ticks, at the least of some rates. The matrix is made on first use.</summary>
internal sealed class LegTable(int clients, LegRate[] rates, int most, Deadline deadline)
{
    private int[][]? rows;
    private int[][]? columns;

    public int Width { get; } = (clients + Vectors.Width.MostLanes) / Vectors.Width.MostLanes * Vectors.Width.MostLanes;

    /// <summary>Whether every leg counts for nothing.</summary>
    public bool IsEmpty => rates.Length == 0;

    public int this[int from, int to] => rows is null ? Compute(from, to) : rows[from][to];

    /// <summary>
    /// By the node that a leg leaves, or that it enters. Rows that the deadline cuts off are zero, which is true but weak.
    /// </summary>
    public int[][] Rows(bool reversed) =>
        reversed && !Array.TrueForAll(rates, rate => rate.Lengths.IsSymmetric && rate.Times.IsSymmetric)
            ? columns ??= Build(true)
            : rows ??= Build(false);

    [MethodImpl(Hot)]
    private int[][] Build(bool reversed)
    {
        var built = new int[clients + 1][];
        Array.Fill(built, new int[Width]);
        for (var node = 1; node <= clients && !IsEmpty && !deadline.HasPassed; node++)
        {
            var row = built[node] = new int[Width];
            for (var other = 1; other <= clients; other++)
            {
                row[other] = reversed ? Compute(other, node) : Compute(node, other);
            }
        }

        return built;
    }

    [MethodImpl(Inline)]
    private int Compute(int from, int to)
    {
        var least = IsEmpty ? 0 : double.PositiveInfinity;
        foreach (var rate in rates)
        {
            least = Math.Min(least, rate[from, to]);
        }

        return IsEmpty || (from != to && double.IsFinite(least)) ? Ticks.Down(least, most) : Ticks.Closed;
    }
}

/// <summary>Whole numbers for costs and limits, so that labels add up without error. The sum of a few fits in 32 bits.</summary>
internal static class Ticks
{
    /// <summary>Whatever is larger counts as this.</summary>
    public const int Most = 1 << 28;

    public const int Closed = 1 << 30;

    // Covers what a product, a quotient and the checker's sum over a few thousand legs can err.
    private const double Shrink = 1 - 1e-12;

    [MethodImpl(Inline)]
    public static int Down(double ticks, int most = Most) => (int)Math.Clamp(ticks * Shrink, 0, most);

    public static int Up(double ticks) => (int)Math.Clamp((ticks / Shrink) + 1, 0, Most);

    /// <summary>The power of two that takes an amount to between 2 to the given power and twice that.</summary>
    public static double ScaleFor(double amount, int bits) =>
        Math.ScaleB(1, bits - Math.Clamp(amount > 0 ? Math.ILogB(amount) : 0, -500, 500));
}
