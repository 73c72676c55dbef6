using System.Runtime.InteropServices;

namespace Cvrp.Formats;

/// <summary>The ways from some places to some places. Tiles are what a server gives and a cache keeps.</summary>
/// <param name="Sources">A place for each row.</param>
/// <param name="Targets">A place for each column.</param>
/// <param name="Kilometres">Row-major, with +∞ where there is no way.</param>
/// <param name="Seconds">Likewise.</param>
/// <param name="Snaps">For each source, the metres to the road on which the server has put it.</param>
internal sealed record RoadTile(Location[] Sources, Location[] Targets, double[] Kilometres, double[] Seconds, double[] Snaps)
{
    /// <summary>Null if the bytes are no whole tile.</summary>
    public static RoadTile? FromBytes(ReadOnlySpan<byte> bytes)
    {
        var numbers = MemoryMarshal.Cast<byte, double>(bytes);
        if (numbers is not [>= 1 and <= Limits.MatrixNodes, >= 1 and <= Limits.MatrixNodes, .. var rest])
        {
            return null;
        }

        var (rows, columns) = ((int)numbers[0], (int)numbers[1]);
        var (head, cells) = (2 * (rows + columns), rows * columns);
        if (rest.Length != head + (2 * cells) + rows)
        {
            return null;
        }

        Location[] places = [.. rest[..head].ToArray().Chunk(2).Select(pair => Location.FromLatLon(pair[0], pair[1]))];
        return new(places[..rows], places[rows..], [.. rest.Slice(head, cells)], [.. rest.Slice(head + cells, cells)], [.. rest[^rows..]]);
    }

    public byte[] ToBytes()
    {
        var places = Sources.Concat(Targets).SelectMany(place => new[] { place.Y, place.X });
        double[] numbers = [Sources.Length, Targets.Length, .. places, .. Kilometres, .. Seconds, .. Snaps];
        return MemoryMarshal.AsBytes(numbers.AsSpan()).ToArray();
    }
}
