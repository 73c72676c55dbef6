namespace Cvrp;

/// <summary>A point in the plane, in space, or on the globe.</summary>
public readonly record struct Location
{
    private Location(double x, double y, double z, bool isGeographic) => (X, Y, Z, IsGeographic) = (x, y, z, isGeographic);

    /// <summary>The first coordinate; on the globe, the longitude in degrees.</summary>
    public double X { get; }

    /// <summary>The second coordinate; on the globe, the latitude in degrees.</summary>
    public double Y { get; }

    /// <summary>The third coordinate; zero in the plane and on the globe.</summary>
    public double Z { get; }

    /// <summary>Whether the point was given by latitude and longitude.</summary>
    public bool IsGeographic { get; }

    /// <summary>A point with Cartesian coordinates.</summary>
    public static Location FromXY(double x, double y, double z = 0) => new(x, y, z, false);

    /// <summary>A point on the globe, in degrees.</summary>
    public static Location FromLatLon(double latitude, double longitude) => new(longitude, latitude, 0, true);
}
