namespace Cvrp.Formats;

/// <summary>Finds a column that holds both coordinates in each cell.</summary>
internal static class PairColumn
{
    /// <summary>Beside a matrix, coordinates only draw the map, so there they are taken only if they are beyond doubt.</summary>
    public static PlaceColumns? Find(Table table, Columns columns, bool hasMatrix, List<string> warnings)
    {
        List<PlaceColumns> found = [];
        for (var column = 0; column < columns.Count; column++)
        {
            var role = columns[column].Role;
            var isNamed = role is Role.LatLon or Role.LonLat or Role.XY or Role.Place;
            if (columns[column].Certainty != Certainty.Assigned && (isNamed || (!hasMatrix && role is Role.Note or Role.Id))
                && RoleOfPairs(table, column, isNamed ? role : Role.Note) is var read and not Role.Note)
            {
                found.Add(new(column, column, read));
            }
        }

        if (found.Count == 0 || (hasMatrix && found is not [{ Role: not Role.Place }]))
        {
            return null;
        }

        var only = columns.OnlyOne(found.ConvertAll(place => place.First), Role.LatLon);
        if (found[0].Role == Role.Place)
        {
            throw columns.Fault(
                $"{columns.Quoted(only)} may hold degrees or x and y; "
                    + $"settle it with {columns.OptionFor(only, Role.LatLon)}, =lonlat or =xy",
                [only]);
        }

        if (columns[only].Role != found[0].Role && table.Rows.Exists(row => row[only].StartsWith('[')))
        {
            warnings.Add(
                $"{table.Grid.File.Name}: the arrays in {columns.Quoted(only)} were read as {HeaderClaims.NameOf(found[0].Role)}, but "
                + $"programs differ in their order. Settle it with {columns.OptionFor(only, Role.LatLon)} or =lonlat.");
        }

        return found[0];
    }

    /// <summary>What kind of pairs a column holds: Note if none, and Place if neither its header nor its values tell.</summary>
    private static Role RoleOfPairs(Table table, int column, Role claimed)
    {
        var cells = table.Rows.Select(row => row[column]).Where(cell => cell.Length > 0).Take(PlaceColumns.Sampled).ToList();
        var pairs = cells.Select(Angles.Pair).OfType<(string First, string Second, bool? IsLonFirst)>()
            .Where(pair => pair.First.Any(char.IsDigit) && pair.Second.Any(char.IsDigit)).ToList();
        if (2 * pairs.Count <= cells.Count)
        {
            return Role.Note;
        }

        if (claimed is Role.LatLon or Role.LonLat or Role.XY)
        {
            return claimed;
        }

        var texts = pairs.ConvertAll(pair => pair.IsLonFirst == true ? (pair.Second, pair.First) : (pair.First, pair.Second));
        var isLabelled =
            cells.Exists(cell => cell.Contains("lat", StringComparison.OrdinalIgnoreCase) && cell.AsSpan().ContainsAny(':', '='));
        if (!isLabelled && !PlaceColumns.AreDegrees(texts))
        {
            return claimed;
        }

        // People write the latitude first. GeoJSON's arrays and WKT have the longitude first, and no latitude is beyond 90.
        return pairs[0].IsLonFirst ?? (Beyond90(pair => pair.First) || (cells[0][0] == '[' && !Beyond90(pair => pair.Second)))
            ? Role.LonLat
            : Role.LatLon;

        bool Beyond90(Func<(string First, string Second, bool? IsLonFirst), string> half) =>
            pairs.TrueForAll(pair => Angles.Read(half(pair), isLatitude: false, 'E', out var degrees) is null && Math.Abs(degrees) > 90);
    }
}
