namespace Cvrp.Formats;

/// <summary>Where a table has its coordinates: in two columns, or both in one.</summary>
/// <param name="First">The column of x or the longitude.</param>
/// <param name="Second">The column of y or the latitude. The same as the first if a cell holds both.</param>
/// <param name="Role">The first column's role.</param>
internal sealed record PlaceColumns(int First, int Second, Role Role)
{
    public const int Sampled = 200;

    public bool IsGeographic => Role is not (Role.X or Role.XY);

    public bool IsOneCell => First == Second;

    public static PlaceColumns? Choose(Table table, Columns columns, bool hasMatrix, List<string> warnings)
    {
        foreach (var role in (Role[])[Role.LatLon, Role.LonLat, Role.XY])
        {
            if (columns.With(role) is [var column, ..] && columns[column].Certainty == Certainty.Assigned)
            {
                return new(column, column, role);
            }
        }

        var (plane, globe) = (Pair(columns, Role.X, Role.Y), Pair(columns, Role.Lon, Role.Lat));
        var (ofPlane, ofGlobe) = (CertaintyOf(plane, columns), CertaintyOf(globe, columns));
        var chosen = plane is not null && columns[plane.First].Certainty == Certainty.Assigned ? plane
            : ofGlobe <= Certainty.Firm || (ofGlobe == Certainty.Twofold && HoldsDegrees(globe!, table, hasMatrix)) ? globe
            : ofPlane <= Certainty.Firm ? plane
            : globe is not null && HoldsDegrees(globe, table, hasMatrix) ? globe
            : PairColumn.Find(table, columns, hasMatrix, warnings) ?? (hasMatrix ? null : plane ?? globe);
        if (chosen is { IsOneCell: false } && (!hasMatrix || CertaintyOf(chosen, columns) != Certainty.Loose))
        {
            // Each must be the only one of its kind.
            columns.Find(chosen.Role);
            columns.Find(columns[chosen.Second].Role);
        }

        if (chosen is not null && chosen == globe && ofGlobe == Certainty.Twofold && !HoldsDegrees(chosen, table, hasMatrix))
        {
            var (lon, lat) = (columns.NameOf(chosen.First), columns.NameOf(chosen.Second));
            warnings.Add(
                $"{table.Grid.File.Name}: {UserText.Quote(lon)} and {UserText.Quote(lat)} were taken for longitude and latitude, but may "
                + $"be sizes. If they are degrees, add --columns {UserText.Quote($"{lon}=lon,{lat}=lat")}.");
        }

        return chosen;
    }

    public bool IsBlankIn(Row row) => row[First].Length + row[Second].Length == 0;

    private static PlaceColumns? Pair(Columns columns, Role first, Role second) =>
        columns.With(first) is [var x, ..] && columns.With(second) is [var y, ..] ? new(x, y, first) : null;

    private static Certainty? CertaintyOf(PlaceColumns? pair, Columns columns) =>
        pair is null ? null : (Certainty)Math.Max((int)columns[pair.First].Certainty, (int)columns[pair.Second].Certainty);

    private static bool HoldsDegrees(PlaceColumns pair, Table table, bool hasMatrix) =>
        (hasMatrix || !table.Rows.Exists(row => pair.IsBlankIn(row) && !TableTrimming.MayBeNoStop(table, row)))
        && AreDegrees([.. table.Rows.Where(row => !pair.IsBlankIn(row)).Take(Sampled).Select(row => (row[pair.Second], row[pair.First]))]);

    public static bool AreDegrees(List<(string Lat, string Lon)> texts)
    {
        List<Location> points = [];
        foreach (var (latitude, longitude) in texts)
        {
            if (Angles.Read(latitude, isLatitude: true, 'E', out var lat) is null
                && Angles.Read(longitude, isLatitude: false, 'E', out var lon) is null)
            {
                points.Add(Location.FromXY(lon, lat));
            }
        }

        return 2 * points.Count > texts.Count
            && (texts.Exists(text => Angles.IsSpeltOut(text.Lat)) || PlaceChecks.CouldBeDegrees([.. points]));
    }
}
