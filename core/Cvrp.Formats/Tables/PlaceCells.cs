namespace Cvrp.Formats;

/// <summary>Reads each row's location from the <see cref="PlaceColumns"/>, and records what is wrong with it.</summary>
internal sealed class PlaceCells(Table table, PlaceColumns place, TableNumbers numbers, Faults faults)
{
    private bool hasSoughtO;

    /// <summary>What the letter O stands for, told by the other letters or by the language of the headers.</summary>
    private char? SideOfO
    {
        get
        {
            (field, hasSoughtO) = (hasSoughtO ? field : FindSideOfO(), true);
            return field;
        }
    }

    public Location Read(Row row)
    {
        if (place.IsOneCell)
        {
            return ReadPair(row);
        }

        return place.IsGeographic
            ? OnGlobe(row, Degrees(row, place.Second, isLatitude: true), Degrees(row, place.First, isLatitude: false))
            : Location.FromXY(
                numbers.Read<double>(row, place.First, "x", NumberSpelling.ReadCoordinate) ?? 0,
                numbers.Read<double>(row, place.Second, "y", NumberSpelling.ReadCoordinate) ?? 0);
    }

    private Location ReadPair(Row row)
    {
        var text = row[place.First];
        if (Angles.Pair(text) is not var (first, second, isLonFirst))
        {
            var cause = text.Length == 0 ? "is missing" : $"{UserText.Quote(text)} is not two coordinates";
            faults.Add(row.Position, $"the place {cause}");
            return default;
        }

        (first, second) = place.IsGeographic && (isLonFirst ?? place.Role == Role.LonLat) ? (second, first) : (first, second);
        return place.IsGeographic
            ? OnGlobe(row, Angle(row, first, isLatitude: true), Angle(row, second, isLatitude: false))
            : Location.FromXY(Coordinate(first), Coordinate(second));

        double Coordinate(string half)
        {
            var mark = half.Contains(',') ? DecimalMarks.Comma : DecimalMarks.Point;
            if (NumberSpelling.ReadCoordinate(half, mark, out var value) is { } cause)
            {
                faults.Add(row.Position, $"the coordinate {UserText.Quote(half)} {cause}");
            }

            return value;
        }
    }

    private double Degrees(Row row, int column, bool isLatitude) =>
        row[column].AsSpan().ContainsAnyExceptInRange('+', '9') && Angles.IsSpeltOut(row[column])
            ? Angle(row, row[column], isLatitude)
            : numbers.ReadDegrees(row, column, isLatitude ? "latitude" : "longitude") ?? 0;

    private double Angle(Row row, string text, bool isLatitude)
    {
        if (Angles.Read(text, isLatitude, text.AsSpan().ContainsAny('O', 'o') ? SideOfO : null, out var degrees) is not { } cause)
        {
            return degrees;
        }

        faults.Add(row.Position, $"the {(isLatitude ? "latitude" : "longitude")} {UserText.Quote(text)} {cause}");
        return 0;
    }

    private Location OnGlobe(Row row, double lat, double lon)
    {
        if (Math.Abs(lat) > 90 || Math.Abs(lon) > 180)
        {
            faults.Add(
                row.Position,
                Math.Abs(lat) <= 180 && Math.Abs(lon) <= 90
                    ? $"latitude and longitude look swapped: the latitude {lat} is beyond ±90"
                    : $"latitude {lat} and longitude {lon} are not on the globe");
        }

        return Location.FromLatLon(lat, lon);
    }

    private char? FindSideOfO()
    {
        var headers = table.Header.Cells.Select(header => new Phrase(header)).ToList();
        var isEast = HasLetter('W') || headers.Exists(HeaderWords.WhereOIsEast.IsIn);
        var isWest = HasLetter('E') || headers.Exists(HeaderWords.WhereOIsWest.IsIn);
        return isEast == isWest ? null : isEast ? 'E' : 'W';

        bool HasLetter(char letter) => table.Rows.Exists(row => row[place.First].EndsWith(letter) || row[place.First].StartsWith(letter));
    }
}
