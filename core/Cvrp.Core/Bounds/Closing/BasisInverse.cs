using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Cvrp.Bounds.Closing;

/// <summary>
/// The inverse of a simplex basis as a dense matrix, which suits some hundreds of rows. It adds four numbers at a time on every
/// processor, so that all take the same pivots.
/// </summary>
internal sealed class BasisInverse
{
    private const double Negligible = 1e-11;

    private readonly int size;
    private readonly int stride;
    private readonly double[] cells;

    /// <summary>Starts as the inverse of the slacks' basis, which is the negated identity.</summary>
    public BasisInverse(int size)
    {
        (this.size, stride) = (size, (size + 7) / 8 * 8);
        (cells, Norms) = (new double[size * stride], new double[size]);
        for (var row = 0; row < size; row++)
        {
            (cells[(row * stride) + row], Norms[row]) = (-1, 1);
        }
    }

    /// <summary>The squared length of each row.</summary>
    public double[] Norms { get; }

    public Span<double> this[int row] => cells.AsSpan(row * stride, stride);

    [MethodImpl(Inline)]
    public static double Sum(ReadOnlySpan<double> values, int[] indices)
    {
        var (even, odd, at) = (0.0, 0.0, 1);
        for (; at < indices.Length; at += 2)
        {
            (even, odd) = (even + values[indices[at - 1]], odd + values[indices[at]]);
        }

        return even + odd + (at == indices.Length ? values[indices[^1]] : 0);
    }

    /// <summary>A vector of zeros as long as a row.</summary>
    public double[] NewVector() => new double[stride];

    public void CopyFrom(BasisInverse other)
    {
        other.cells.CopyTo(cells, 0);
        other.Norms.CopyTo(Norms, 0);
    }

    /// <summary>Multiplies by a column that holds the same number in some rows.</summary>
    [MethodImpl(Hot)]
    public void Times(int[] rows, double entry, double[] result)
    {
        for (var row = 0; row < size; row++)
        {
            result[row] = entry * Sum(this[row], rows);
        }
    }

    [MethodImpl(Hot)]
    public double RowTimes(int row, double[] vector)
    {
        var left = Quads(this[row]);
        var right = Quads(vector)[..left.Length];
        var sum = Vector256<double>.Zero;
        for (var at = 0; at < left.Length; at++)
        {
            sum += left[at] * right[at];
        }

        return Total(sum);
    }

    /// <summary>Adds a multiple of a row to a vector, and returns that vector's squared length.</summary>
    [MethodImpl(Hot)]
    public double AddRow(int row, double factor, Span<double> vector)
    {
        var source = Quads(this[row]);
        var target = Quads(vector)[..source.Length];
        var (even, odd) = (Vector256<double>.Zero, Vector256<double>.Zero);
        for (var at = 1; at < source.Length; at += 2)
        {
            var (first, second) = (target[at - 1] + (source[at - 1] * factor), target[at] + (source[at] * factor));
            (target[at - 1], target[at], even, odd) = (first, second, even + (first * first), odd + (second * second));
        }

        return Total(even + odd);
    }

    /// <summary>Puts a column, given as its product with the inverse, in a place of the basis. Returns the work.</summary>
    [MethodImpl(Hot)]
    public long Pivot(int place, double[] column)
    {
        var (scale, changed) = (1 / column[place], 2);
        foreach (ref var cell in this[place])
        {
            cell = Math.Abs(cell) < Negligible ? 0 : cell * scale;
        }

        Norms[place] *= scale * scale;
        for (var row = 0; row < size; row++)
        {
            if (row != place && Math.Abs(column[row]) > Negligible)
            {
                Norms[row] = AddRow(place, -column[row], this[row]);
                changed++;
            }
        }

        return (long)changed * stride / 4;
    }

    [MethodImpl(Inline)]
    private static Span<Vector256<double>> Quads(Span<double> values) => MemoryMarshal.Cast<double, Vector256<double>>(values);

    [MethodImpl(Inline)]
    private static double Total(Vector256<double> sum) => sum[0] + sum[1] + sum[2] + sum[3];
}
