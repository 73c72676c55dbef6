using System.Runtime.CompilerServices;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>The legs between one client and the nodes of a route. There is one struct for each <see cref="LegSource"/>.</summary>
internal interface ISpokes<TSelf, TLanes>
    where TSelf : struct, ISpokes<TSelf, TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    static abstract TSelf Of(Legs legs, int client);

    /// <summary>
    /// The legs from a register's worth of positions to the client, and from the client to them. None counts from the end on.
    /// </summary>
    TLanes To(RouteBlock route, nint at, nint end, out TLanes back);
}

internal readonly struct PlaneSpokes<TLanes>(TLanes x, TLanes y, Rounding rounding) : ISpokes<PlaneSpokes<TLanes>, TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    [MethodImpl(Inline)]
    public static PlaneSpokes<TLanes> Of(Legs legs, int client) =>
        new(TLanes.All(legs.PointOf(client).X), TLanes.All(legs.PointOf(client).Y), legs.Rounding);

    [MethodImpl(Inline)]
    public static TLanes Rounded(TLanes lengths, Rounding rounding) =>
        rounding == Rounding.Nearest ? TLanes.Floor(lengths + TLanes.All(0.5f))
        : rounding == Rounding.None ? lengths
        : TLanes.Floor(lengths * TLanes.All(10f)) * TLanes.All(0.1f);

    [MethodImpl(Inline)]
    public TLanes To(RouteBlock route, nint at, nint end, out TLanes back)
    {
        var (east, north) = (route.X.Load<TLanes>(at) - x, route.Y.Load<TLanes>(at) - y);
        var lengths = TLanes.Sqrt((east * east) + (north * north));
        return back = Rounded(lengths, rounding);
    }
}

internal readonly struct GlobeSpokes<TLanes>(TLanes x, TLanes y, TLanes z, Rounding rounding) : ISpokes<GlobeSpokes<TLanes>, TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    private const float Radius = (float)Distances.MeanEarthRadiusKm;

    [MethodImpl(Inline)]
    public static GlobeSpokes<TLanes> Of(Legs legs, int client) =>
        new(TLanes.All(legs.PointOf(client).X), TLanes.All(legs.PointOf(client).Y), TLanes.All(legs.PointOf(client).Z), legs.Rounding);

    [MethodImpl(Inline)]
    public static float ArcOverChord(float squaredChord) => Radius + (squaredChord * (Radius / 24));

    [MethodImpl(Inline)]
    public TLanes To(RouteBlock route, nint at, nint end, out TLanes back)
    {
        var (a, b, c) = (route.X.Load<TLanes>(at) - x, route.Y.Load<TLanes>(at) - y, route.Z.Load<TLanes>(at) - z);
        var squares = (a * a) + (b * b) + (c * c);
        var lengths = TLanes.Sqrt(squares) * (TLanes.All(Radius) + (squares * TLanes.All(Radius / 24)));
        return back = PlaneSpokes<TLanes>.Rounded(lengths, rounding);
    }
}

internal readonly struct TableSpokes<TLanes>(Cells into, Cells outOf, bool isSymmetric) : ISpokes<TableSpokes<TLanes>, TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    [MethodImpl(Inline)]
    public static TableSpokes<TLanes> Of(Legs legs, int client) => new(legs.Into(client), legs.OutOf(client), legs.IsSymmetric);

    [MethodImpl(Inline)]
    public TLanes To(RouteBlock route, nint at, nint end, out TLanes back)
    {
        back = TLanes.Gather(outOf, route.Nodes.From(at));
        return isSymmetric ? back : TLanes.Gather(into, route.Nodes.From(at));
    }
}

/// <summary>With exact legs, a route's row of legs is zero, and the way back from the client stands for the whole detour.</summary>
internal readonly struct DirectSpokes<TLanes>(Legs legs, int client) : ISpokes<DirectSpokes<TLanes>, TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    public static DirectSpokes<TLanes> Of(Legs legs, int client) => new(legs, client);

    [MethodImpl(Hot)]
    public TLanes To(RouteBlock route, nint at, nint end, out TLanes back)
    {
        Span<float> lanes = stackalloc float[2 * Width.MostLanes];
        for (var lane = 0; lane < TLanes.Count && at + lane < end; lane++)
        {
            var node = route.Nodes.Int(at + lane);
            var onward = legs.Precise(client, node);
            if (legs.Source != LegSource.Exact)
            {
                (lanes[lane], lanes[TLanes.Count + lane]) =
                    ((float)onward, (float)(legs.IsSymmetric ? onward : legs.Precise(node, client)));
            }
            else if (at + lane > 0 && route.Nodes.Int(at + lane - 1) is var before)
            {
                lanes[lane] = (float)(legs.Precise(before, client) + onward - legs.Precise(before, node));
            }
        }

        back = TLanes.Load(in lanes[0]);
        return TLanes.Load(in lanes[TLanes.Count]);
    }
}
