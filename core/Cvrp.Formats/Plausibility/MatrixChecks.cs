namespace Cvrp.Formats;

/// <summary>Matrices that are probably not what was meant.</summary>
internal sealed class MatrixChecks(double[] cells, Draft draft, InputFile file, List<string> warnings)
{
    /// <summary>Routers give costs just below zero between stops next door. Up to this share of the dearest leg, they are zero.</summary>
    private const double Noise = 1e-3;

    /// <summary>With fewer nodes, a triangle of zeros or of closed roads may come about by chance.</summary>
    private const int FewestForTriangle = 4;

    private readonly int count = draft.Nodes.Length;

    public void Judge()
    {
        MendNegatives();
        if (count > 1 && EveryPair((there, back) => there == 0 && back == 0))
        {
            Object("every cost is zero");
        }
        else if (count >= FewestForTriangle - 1 && EveryPair((there, back) => there == 0 || back == 0))
        {
            Object($"one triangle of the matrix is all zeros, so {FreeLeg()} costs nothing and the way back does; fill in both directions");
        }
        else if (count >= FewestForTriangle && EveryPair((there, back) => double.IsFinite(there) != double.IsFinite(back))
            && IsOneWayOnly())
        {
            throw file.Fault("only one triangle of the matrix is filled; fill in both directions, since the rest are closed roads");
        }
        else if (count >= FewestForTriangle)
        {
            OfSingleRows();
        }
    }

    /// <summary>Refuses what the coordinates contradict. Without them, free legs may be meant.</summary>
    private void Object(string cause)
    {
        if (count >= FewestForTriangle && draft.Origin is not null && file != draft.File
            && draft.Nodes.Select(stop => stop.Location).OfType<Location>().Distinct().Count() >= FewestForTriangle)
        {
            throw file.Fault(cause);
        }

        if (draft.Nodes.Any(stop => stop.Location is null || stop.Location != draft.Nodes[0].Location))
        {
            warnings.Add($"{file.Name}: {cause}.");
        }
    }

    private void MendNegatives()
    {
        var (dearest, lowest) = (0.0, -1);
        for (var cell = 0; cell < cells.Length; cell++)
        {
            if (cells[cell] > dearest && double.IsFinite(cells[cell]))
            {
                dearest = cells[cell];
            }
            else if (cells[cell] < 0 && cell % (count + 1) != 0 && (lowest < 0 || cells[cell] < cells[lowest]))
            {
                lowest = cell;
            }
        }

        if (lowest < 0)
        {
            return;
        }

        var subject = $"the cost {cells[lowest]} of {Leg(lowest / count, lowest % count)} is negative";
        warnings.Add(-cells[lowest] <= Noise * dearest
            ? $"{file.Name}: {subject}, as routers give it between stops next door. Such costs were taken as 0."
            : throw file.Fault($"{subject}; null is a closed road"));
        for (var cell = 0; cell < cells.Length; cell++)
        {
            cells[cell] = Math.Max(0, cells[cell]);
        }
    }

    private void OfSingleRows()
    {
        var (shifted, free) = (0, -1);
        for (var node = 0; node < count; node++)
        {
            var row = cells.AsSpan(node * count, count);
            shifted += row[node] > 0 && double.IsFinite(row[node]) && row.Contains(0) ? 1 : 0;
            free = free < 0 && node != draft.Depot && !row.ContainsAnyExcept(0) ? node : free;
        }

        // Published matrices have all manner of things on the diagonal, but then every row has.
        if (shifted > 1 && Enumerable.Range(0, count).All(node => cells.AsSpan(node * count, count).Contains(0)))
        {
            warnings.Add($"{file.Name}: the zeros of the matrix are not on its diagonal. Are its columns in the order of its rows?");
        }

        if (free >= 0)
        {
            warnings.Add($"{file.Name}: every leg from {UserText.Quote(draft.Nodes[free].Id)} costs nothing. Was its address not found?");
        }
    }

    private bool EveryPair(Func<double, double, bool> holds)
    {
        for (var from = 1; from < count; from++)
        {
            for (var to = 0; to < from; to++)
            {
                if (!holds(cells[(from * count) + to], cells[(to * count) + from]))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>One-way roads form a triangle, in some order of the nodes, if no two nodes have the same number of ways out.</summary>
    private bool IsOneWayOnly() => Enumerable.Range(0, count)
        .Select(from => Enumerable.Range(0, count).Count(to => to != from && double.IsFinite(cells[(from * count) + to])))
        .Distinct().Count() == count;

    private string FreeLeg()
    {
        var dear = Enumerable.Range(0, cells.Length).First(cell => cells[cell] != 0 && cell % (count + 1) != 0);
        return Leg(dear % count, dear / count);
    }

    private string Leg(int from, int to) => $"the leg from {UserText.Quote(draft.Nodes[from].Id)} to {UserText.Quote(draft.Nodes[to].Id)}";
}
