using System.Text;

namespace Cvrp.Formats;

/// <summary>Encoded polylines: each point as its step from the last, latitude first, in letters of five bits.</summary>
internal static class Polyline
{
    private const int FirstLetter = 63;
    private const int GoesOn = 32;

    public static string Encode(IEnumerable<Location> line, int precision = 6)
    {
        StringBuilder text = new();
        var (scale, latitude, longitude) = (Math.Pow(10, precision), 0L, 0L);
        foreach (var point in line)
        {
            Append(point.Y, ref latitude);
            Append(point.X, ref longitude);
        }

        return text.ToString();

        void Append(double degrees, ref long last)
        {
            var step = (long)Math.Round(degrees * scale, MidpointRounding.AwayFromZero) - last;
            last += step;
            var bits = step < 0 ? ~(step << 1) : step << 1;
            for (; bits >= GoesOn; bits >>= 5)
            {
                text.Append((char)(FirstLetter + GoesOn + (bits % GoesOn)));
            }

            text.Append((char)(FirstLetter + bits));
        }
    }

    /// <summary>Null if the text is no line on the globe.</summary>
    public static Location[]? Decode(string text, int precision = 6)
    {
        List<long> steps = [];
        var (bits, shift) = (0L, 0);
        foreach (var letter in text)
        {
            if (letter - FirstLetter is not (>= 0 and < 2 * GoesOn and var part) || shift > 35)
            {
                return null;
            }

            (bits, shift) = (bits | ((long)(part % GoesOn) << shift), shift + 5);
            if (part < GoesOn)
            {
                steps.Add(bits % 2 == 0 ? bits >> 1 : ~(bits >> 1));
                (bits, shift) = (0, 0);
            }
        }

        var (scale, latitude, longitude) = (Math.Pow(10, precision), 0L, 0L);
        Location[]? line = shift > 0 || steps.Count % 2 > 0
            ? null
            : [.. steps.Chunk(2).Select(step => Location.FromLatLon((latitude += step[0]) / scale, (longitude += step[1]) / scale))];
        return line?.All(point => Math.Abs(point.Y) <= 90 && Math.Abs(point.X) <= 180) == true ? line : null;
    }
}
