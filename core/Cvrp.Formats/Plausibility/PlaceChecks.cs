namespace Cvrp.Formats;

/// <summary>Coordinates that are probably not what was meant.</summary>
internal static class PlaceChecks
{
    /// <summary>Below this spacing of the stops, rounding can change a typical leg by more than 5%.</summary>
    private const double FineSpacing = 10;

    public static void Judge(Draft draft, ReadOptions options, List<string> warnings)
    {
        List<int> nodes = new(draft.Nodes.Length);
        var points = new Location[draft.Nodes.Length];
        var isLostNamed = draft.Origin is null;
        for (var node = 0; node < points.Length; node++)
        {
            if (draft.Nodes[node].Location is { IsGeographic: true, X: 0, Y: 0 } && !isLostNamed)
            {
                isLostNamed = true;
                warnings.Add(
                    $"Stop {UserText.Quote(draft.Nodes[node].Id)} is at latitude 0 and longitude 0, as an address is that was not found.");
            }
            else if (draft.Nodes[node].Location is { } at)
            {
                points[nodes.Count] = at;
                nodes.Add(node);
            }
        }

        Array.Resize(ref points, nodes.Count);
        if (points.Length > 0 && !points[0].IsGeographic && draft.Matrix is null)
        {
            OfPlane(draft, points, options, warnings);
        }

        if (draft.Origin is not null)
        {
            OfTwins(draft, warnings);
        }

        if (points.Length >= (points is [{ IsGeographic: true }, ..] ? 3 : 5))
        {
            StrayStops.Judge(draft, nodes, points, warnings);
        }
    }

    /// <summary>Fractions within the globe's range, that lie close together for their distance from zero.</summary>
    public static bool CouldBeDegrees(Location[] points)
    {
        var (width, height, farX, farY) = Extent(points);
        var fractions = 0;
        foreach (var at in points)
        {
            fractions += double.IsInteger(at.X) && double.IsInteger(at.Y) ? 0 : 1;
        }

        return 2 * fractions > points.Length && Math.Min(farX, farY) <= 90 && Math.Max(farX, farY) <= 180
            && (Math.Max(farX, farY) >= Math.Max(5, 3 * Math.Max(width, height)) || (Math.Max(farX, farY) >= 5 && HasFineDigits(points)
                && Math.Max(farX, farY) >= 1.5 * Math.Max(width, height)));
    }

    private static void OfPlane(Draft draft, Location[] points, ReadOptions options, List<string> warnings)
    {
        var (width, height, _, farY) = Extent(points);
        var spacing = Math.Max(Math.Sqrt(width * height / points.Length), double.Hypot(width, height) / points.Length);
        if (options.Rounding is null && draft.Rounding != Rounding.None && spacing is > 0 and < FineSpacing)
        {
            warnings.Add(
                "The stops lie so close together that rounding each leg to an integer, as the file prescribes, "
                + "changes costs materially. --rounding none keeps exact distances.");
        }

        if (draft.Origin is not null && !draft.IsPlaceAssigned && spacing > 0 && CouldBeDegrees(points)
            && (Math.Max(width, height) <= 1 || HasFineDigits(points))
            && draft.ReadAs.Where(column => column.Role is "x" or "y").Select(column => column.Source).ToList() is [var x, var y])
        {
            warnings.Add(
                $"{draft.File.Name}: {UserText.Quote(x)} and {UserText.Quote(y)} look like degrees, but were read as a plane, so costs are "
                + $"not kilometres. Add --columns {UserText.Quote(farY > 90 ? $"{x}=lat,{y}=lon" : $"{x}=lon,{y}=lat")} if they are "
                + $"degrees in that order, or --columns {UserText.Quote($"{x}=x,{y}=y")} if they are not.");
        }
    }

    /// <summary>One customer under two spellings would get two visits.</summary>
    private static void OfTwins(Draft draft, List<string> warnings)
    {
        Dictionary<int, int> firstAt = new(draft.Nodes.Length);
        for (var node = 0; node < draft.Nodes.Length; node++)
        {
            if (draft.Nodes[node] is { Location: { } at } stop && (31 * at.X.GetHashCode()) + at.Y.GetHashCode() is var hash
                && !firstAt.TryAdd(hash, node) && draft.Nodes[firstAt[hash]] is var first && first.Location == at
                && stop.Id.Any(char.IsLetter) && Spelling(stop) == Spelling(first))
            {
                warnings.Add(
                    $"{draft.PlaceOf(node)}: {UserText.Quote(stop.Id)} is at the place of {UserText.Quote(first.Id)}, but is a stop of "
                    + "its own. If they are one customer, spell them alike.");
                return;
            }
        }

        static string Spelling(Stop stop) => new Phrase(stop.Id).AllLetters;
    }

    /// <summary>Whether most points have four to eight decimals, as a geocoder gives them. Random numbers have more.</summary>
    private static bool HasFineDigits(Location[] points) =>
        2 * points.Count(at => Math.Round(at.X, 3) != at.X && Math.Round(at.X, 8) == at.X) > points.Length;

    private static (double Width, double Height, double FarX, double FarY) Extent(Location[] points)
    {
        var (left, right, bottom, top) = (double.MaxValue, double.MinValue, double.MaxValue, double.MinValue);
        foreach (var at in points)
        {
            (left, right, bottom, top) = (Math.Min(left, at.X), Math.Max(right, at.X), Math.Min(bottom, at.Y), Math.Max(top, at.Y));
        }

        return (right - left, top - bottom, Math.Max(-left, right), Math.Max(-bottom, top));
    }
}
