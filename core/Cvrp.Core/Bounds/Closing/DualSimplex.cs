using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cvrp.Bounds.Closing;

/// <summary>
/// The dual simplex method for columns of zeros and ones, with steepest edges and bound flipping. Every variable has two bounds,
/// so any basis is a start. It only guides the search: no proof rests on what it returns. Branching needs thousands of short
/// warm starts from a copied basis, which the solvers in OR-Tools do not offer to .NET.
/// </summary>
internal sealed class DualSimplex
{
    private const double PrimalTolerance = 1e-7;
    private const double DualTolerance = 1e-10;
    private const double LeastPivot = 1e-7;

    private readonly int rows;
    private readonly BasisInverse inverse;
    private readonly int[] basis;
    private readonly double[] column;
    private readonly double[] moved;
    private readonly List<int> candidates = [];

    // First each row's activity, whose column is a single -1, and then the columns that were added.
    private readonly List<Variable> variables = [];

    public DualSimplex((int Least, int Most)[] ranges)
    {
        (rows, inverse, basis) = (ranges.Length, new(ranges.Length), [.. Enumerable.Range(0, ranges.Length)]);
        (column, moved) = (new double[rows], inverse.NewVector());
        foreach (var (row, (least, most)) in ranges.Index())
        {
            variables.Add(new() { Rows = [row], Entry = -1, Least = least, Most = most, Value = least > 0 ? least : most, IsBasic = true });
        }
    }

    /// <summary>The variables so far. The first are the rows' activities.</summary>
    public int Count => variables.Count;

    /// <summary>The value of the duals, which is the optimum once <see cref="Solve"/> has run to its end.</summary>
    public double Objective { get; private set; }

    private Span<Variable> Variables => CollectionsMarshal.AsSpan(variables);

    public double Value(int variable) => Variables[variable].Value;

    /// <summary>For a row's activity, this is the row's dual.</summary>
    public double ReducedCost(int variable) => Variables[variable].ReducedCost;

    public bool IsBasic(int variable) => Variables[variable].IsBasic;

    public void Add(double cost, int[] entries, int most) => variables.Add(new() { Cost = cost, Rows = entries, Entry = 1, Most = most });

    public void Limit(int variable, int least, int most) => (Variables[variable].Least, Variables[variable].Most) = (least, most);

    /// <summary>Takes over the state of a program with as many rows. Returns the work.</summary>
    public long CopyFrom(DualSimplex other)
    {
        inverse.CopyFrom(other.inverse);
        other.basis.CopyTo(basis, 0);
        variables.Clear();
        variables.AddRange(other.variables);
        return rows * rows / 3;
    }

    /// <summary>Puts variables in the basis in place of some rows' activities, as far as they are independent. Returns the work.</summary>
    [MethodImpl(Hot)]
    public long Install(List<int> basic, int[] tightRows, Deadline deadline)
    {
        var work = 0L;
        for (var at = 0; at < basic.Count && !deadline.HasPassed; at++)
        {
            work += Express(basic[at]);
            var (place, largest) = (-1, 1e3 * LeastPivot);
            foreach (var row in tightRows)
            {
                (place, largest) = basis[row] == row && Math.Abs(column[row]) > largest ? (row, Math.Abs(column[row])) : (place, largest);
            }

            work += place < 0 ? 0 : Exchange(place, basic[at]);
        }

        return work;
    }

    /// <summary>Pivots until the optimum, or until the objective passes a limit. Returns the work.</summary>
    [MethodImpl(Hot)]
    public long Solve(double limit, int mostPivots, Deadline deadline)
    {
        var work = Refresh();
        for (var pivots = 0; pivots < mostPivots && Objective <= limit && Leaving() is >= 0 and var place && !deadline.HasPassed; pivots++)
        {
            ref var leaving = ref Variables[basis[place]];
            var target = Math.Clamp(leaving.Value, leaving.Least, leaving.Most);
            var sign = target > leaving.Value ? 1 : -1;
            work += FindSlopes(place, sign);
            if (Entering(Math.Abs(target - leaving.Value), out var hasFlipped) is not (>= 0 and var chosen))
            {
                break;
            }

            work += (hasFlipped ? MoveBasics() : 0) + Express(chosen);
            if (Math.Abs(column[place]) < LeastPivot / 2)
            {
                break;
            }

            ref var entering = ref Variables[chosen];
            var (step, change) = (Math.Max(0, -entering.ReducedCost / entering.Slope), (leaving.Value - target) / column[place]);
            for (var row = 0; row < rows; row++)
            {
                Variables[basis[row]].Value -= change * column[row];
            }

            (entering.Value, entering.ReducedCost, entering.Slope) = (entering.Value + change, 0, 0);
            (leaving.Value, leaving.Slope) = (target, sign);
            MoveDuals(step);
            work += Exchange(place, chosen) + (4 * rows);
        }

        return work;
    }

    // Computes the duals and the values afresh, with each variable outside the basis at the bound that its reduced cost asks for.
    [MethodImpl(Hot)]
    private long Refresh()
    {
        var (duals, work) = (inverse.NewVector(), 0L);
        for (var place = 0; place < rows; place++)
        {
            ref var variable = ref Variables[basis[place]];
            variable.Value = 0;
            inverse.AddRow(place, variable.Cost, duals);
        }

        foreach (ref var variable in Variables)
        {
            (variable.ReducedCost, variable.Slope) = (0, 0);
            if (!variable.IsBasic)
            {
                var cost = variable.ReducedCost = variable.Cost - (variable.Entry * BasisInverse.Sum(duals, variable.Rows));
                var isHigh = cost < -DualTolerance || (cost <= DualTolerance && variable.Value >= variable.Most);
                variable.Value = 0;
                Move(ref variable, isHigh ? variable.Most : variable.Least);
                work += variable.Rows.Length + 10;
            }
        }

        MoveDuals(0);
        return work + (2 * MoveBasics());
    }

    [MethodImpl(Hot)]
    private int Leaving()
    {
        var (chosen, steepest) = (-1, 0.0);
        for (var place = 0; place < rows; place++)
        {
            ref var variable = ref Variables[basis[place]];
            var excess = double.MaxNative(variable.Least - variable.Value, variable.Value - variable.Most);
            if (excess > PrimalTolerance && excess * excess > steepest * inverse.Norms[place])
            {
                (chosen, steepest) = (place, excess * excess / inverse.Norms[place]);
            }
        }

        return chosen;
    }

    // How fast each reduced cost changes as the leaving variable's grows. Those that run towards zero are the candidates.
    [MethodImpl(Hot)]
    private long FindSlopes(int place, int sign)
    {
        var row = inverse[place];
        var all = Variables;
        var work = 0L;
        candidates.Clear();
        for (var index = 0; index < all.Length; index++)
        {
            ref var variable = ref all[index];
            var isIdle = variable.IsBasic || (variable.Most == 0 && index >= rows);
            variable.Slope = isIdle ? 0 : sign * variable.Entry * BasisInverse.Sum(row, variable.Rows);
            work += isIdle ? 3 : 12 + (variable.Rows.Length / 2);
            if ((variable.Value > variable.Least ? variable.Slope : -variable.Slope) > LeastPivot && variable.Least < variable.Most)
            {
                candidates.Add(index);
            }
        }

        return work;
    }

    // Harris's test, group by group. A group flips to its other bounds as long as that leaves the row short.
    [MethodImpl(Hot)]
    private int Entering(double shortage, out bool hasFlipped)
    {
        var all = Variables;
        var left = CollectionsMarshal.AsSpan(candidates);
        for (hasFlipped = false; left.Length > 0; hasFlipped = true)
        {
            var (reach, chosen, largest, relief, rest) = (double.MaxValue, -1, 0.0, 0.0, left.Length);
            foreach (var index in left)
            {
                var (room, slope) = (all[index].Room + DualTolerance, Math.Abs(all[index].Slope));
                reach = room < reach * slope ? room / slope : reach;
            }

            for (var at = left.Length - 1; at >= 0; at--)
            {
                ref var variable = ref all[left[at]];
                var slope = Math.Abs(variable.Slope);
                if (variable.Room <= reach * slope)
                {
                    (chosen, largest) = slope > largest ? (left[at], slope) : (chosen, largest);
                    relief += slope * (variable.Most - variable.Least);
                    rest--;
                    (left[at], left[rest]) = (left[rest], left[at]);
                }
            }

            if (chosen < 0 || rest == 0 || (shortage -= relief) <= PrimalTolerance)
            {
                return chosen;
            }

            foreach (var index in left[rest..])
            {
                Move(ref all[index], all[index].Least + all[index].Most - all[index].Value);
            }

            left = left[..rest];
        }

        return -1;
    }

    [MethodImpl(Inline)]
    private void Move(ref Variable variable, double value)
    {
        var change = (value - variable.Value) * variable.Entry;
        variable.Value = value;
        for (var at = 0; change != 0 && at < variable.Rows.Length; at++)
        {
            moved[variable.Rows[at]] += change;
        }
    }

    [MethodImpl(Hot)]
    private long MoveBasics()
    {
        for (var place = 0; place < rows; place++)
        {
            Variables[basis[place]].Value -= inverse.RowTimes(place, moved);
        }

        Array.Clear(moved);
        return rows * rows / 5;
    }

    [MethodImpl(Hot)]
    private void MoveDuals(double step)
    {
        var objective = 0.0;
        foreach (ref var variable in Variables)
        {
            variable.ReducedCost += step * variable.Slope;
            objective += variable.ReducedCost * variable.Value;
        }

        Objective = objective;
    }

    private long Express(int variable)
    {
        inverse.Times(Variables[variable].Rows, Variables[variable].Entry, column);
        return (long)rows * (Variables[variable].Rows.Length + 3);
    }

    private long Exchange(int place, int entering)
    {
        (Variables[basis[place]].IsBasic, Variables[entering].IsBasic, basis[place]) = (false, true, entering);
        return inverse.Pivot(place, column);
    }

    private struct Variable
    {
        public int[] Rows;
        public double Cost;
        public double Value;
        public double ReducedCost;
        public double Slope;
        public int Least;
        public int Most;
        public int Entry;
        public bool IsBasic;

        // How far the reduced cost is from changing its sign.
        public readonly double Room => double.MaxNative(0, Slope > 0 ? -ReducedCost : ReducedCost);
    }
}
