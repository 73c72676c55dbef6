namespace Cvrp.Formats;

/// <summary>One leg of a response that has an object for each.</summary>
/// <param name="From">Its row, from 0.</param>
/// <param name="To">Its column.</param>
/// <param name="Cost">+∞ if there is no road, and null if the router gave no answer.</param>
/// <param name="Failure">What the router said in place of an answer.</param>
internal sealed record LegObject(double From, double To, double? Cost, string? Failure = null);

/// <summary>Puts the legs of a response into a square, and requires every one of them.</summary>
internal static class LegObjects
{
    public static Square Read(InputFile file, MatrixIds ids, IEnumerable<LegObject> response)
    {
        var legs = response.ToList();
        var (rows, columns) = legs.Count == 0 ? (0, 0) : (legs.Max(leg => leg.From) + 1, legs.Max(leg => leg.To) + 1);
        if (rows != columns || !(rows <= Limits.MatrixNodes && ids.Fits((int)rows)) || legs.Count < rows * (rows - 1))
        {
            throw file.Fault(
                $"the matrix has {legs.Count} legs in {rows} rows and {columns} columns, but the depot and the stops need "
                + $"{ids.Draft.Nodes.Length} full rows");
        }

        var size = (int)rows;
        var cells = new double[size * size];
        for (var cell = 0; cell < cells.Length; cell++)
        {
            cells[cell] = cell % (size + 1) == 0 ? 0 : double.NaN;
        }

        foreach (var (from, to, cost, failure) in legs)
        {
            var cause = !(from >= 0 && to >= 0 && double.IsInteger(from) && double.IsInteger(to)) ? "is no cell of the matrix"
                : from == to || cost is > -1 and <= Limits.Magnitude or double.PositiveInfinity ? null
                : cost is not null ? $"has the cost {cost}, which is not from 0 to 1e15"
                : failure is null ? "has no cost" : $"has no cost: the router says {UserText.Quote(failure)}";
            cells[cause is null ? (int)((from * size) + to) : throw Fault(from, to, cause)] = cost ?? double.PositiveInfinity;
        }

        return Array.FindIndex(cells, double.IsNaN) is >= 0 and var missing
            ? throw Fault(missing / size, missing % size, "is missing")
            : new(cells, size);

        InputException Fault(double from, double to, string cause) => file.Fault($"the leg [{from}][{to}]{Names(from, to)} {cause}");

        string Names(double from, double to) => size == ids.Draft.Nodes.Length && from >= 0 && to >= 0
            ? $" from {UserText.Quote(ids.Draft.Nodes[(int)from].Id)} to {UserText.Quote(ids.Draft.Nodes[(int)to].Id)}"
            : "";
    }
}
