namespace Cvrp.Formats;

/// <summary>Chooses the demand. Two columns that could each be it are a question for the user.</summary>
internal static class DemandColumn
{
    public static int? Choose(Table table, Columns columns, List<string> warnings)
    {
        var claimed = columns.With(Role.Demand);
        if (claimed is [var first, ..] && columns[first].Certainty == Certainty.Assigned)
        {
            return columns.Find(Role.Demand);
        }

        var loads = claimed.FindAll(column => columns.ValuesOf(column).Mostly(Look.Number) && HasLoad(column));
        loads.RemoveAll(column => columns[column].Certainty == Certainty.Twofold);
        var named = claimed.FindAll(column => columns[column].Rank == HeaderClaims.Of("demand").Rank);
        if (named.Count > 0)
        {
            var demand = columns.OnlyOne(named, Role.Demand);
            if (loads.FindAll(column => column != demand) is { Count: > 0 } others)
            {
                var names = string.Join(" or ", others.Select(columns.Quoted));
                Warn($"the demand is {columns.Quoted(demand)}, and no capacity limits {names}", demand);
            }

            return demand;
        }

        if (loads.Count > 0)
        {
            return columns.OnlyOne(loads, Role.Demand);
        }

        // A column of zeros is a demand too, and one of faulty cells is taken so that each of them is reported.
        if (claimed.Count > 0 && (columns[claimed[0]].Certainty == Certainty.Firm || !columns.ValuesOf(claimed[0]).Mostly(Look.Text)))
        {
            return claimed[0];
        }

        if (columns.With(Role.OtherMeasure) is not { Count: > 0 } measures)
        {
            return null;
        }

        var measure = columns.OnlyOne(measures, Role.Demand);
        Warn($"{columns.Quoted(measure)} was taken for the demand, although it looks like money or a length", measure);
        return measure;

        bool HasLoad(int column) => !table.Rows.TrueForAll(row => ColumnValues.IsNothing(row[column]));

        void Warn(string cause, int column) =>
            warnings.Add($"{table.Grid.File.Name}: {cause}. If that is meant, add {columns.OptionFor(column, Role.Demand)}.");
    }
}
