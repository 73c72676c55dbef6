namespace Cvrp.Search;

/// <summary>
/// The rows that a <see cref="RouteBlock"/> has for rules. Entry p of each is about the leg into position p, so that one vector
/// comparison tests many places. A problem gets only the rows that its rules need; the others are -1.
/// </summary>
internal sealed class RowLayout
{
    public RowLayout(int first, bool countsDuration, bool hasReleases, int roomRows, int shipmentRows)
    {
        Count = first;
        (Totals, Travel, Ready, Due) = (Take(1), Take(1), Take(1), Take(1));
        (Busy, Latest, Finish) = countsDuration ? (Take(1), Take(1), Take(1)) : (-1, -1, -1);
        (TripBusy, TripLatest) = hasReleases ? (Take(1), Take(1)) : (-1, -1);
        (RoomBefore, RoomAfter, RoomHere) = (Take(roomRows), Take(roomRows), Take(shipmentRows));

        int Take(int rows) => rows == 0 ? -1 : (Count += rows) - rows;
    }

    public int Count { get; private set; }

    /// <summary>Not by position: see <see cref="Total"/>.</summary>
    public int Totals { get; }

    /// <summary>The leg's travel time.</summary>
    public int Travel { get; }

    /// <summary>The earliest time at which the vehicle can set out on the leg.</summary>
    public int Ready { get; }

    /// <summary>The latest at which it may reach the leg's end.</summary>
    public int Due { get; }

    /// <summary>The time from the route's start to the leg's, without waiting.</summary>
    public int Busy { get; }

    /// <summary>The latest start of the route that keeps the windows before the leg.</summary>
    public int Latest { get; }

    /// <summary>The earliest end of the route that the windows after the leg allow.</summary>
    public int Finish { get; }

    /// <summary>The time from the start of the trip's loading to the leg's, without waiting.</summary>
    public int TripBusy { get; }

    /// <summary>The latest start of that loading.</summary>
    public int TripLatest { get; }

    /// <summary>For each capacity, the least room from the trip's start to the leg: what a delivery there may weigh.</summary>
    public int RoomBefore { get; }

    /// <summary>The same from the leg to the trip's end, for a backhaul.</summary>
    public int RoomAfter { get; }

    /// <summary>The same on the leg alone, for a shipment.</summary>
    public int RoomHere { get; }
}

/// <summary>The cells of a route's row of totals. Being in its block, they are rolled back with it.</summary>
internal static class Total
{
    public const int Duration = 0;

    /// <summary>The duration as the rows see it, which may be too low.</summary>
    public const int RoughDuration = 1;

    /// <summary>The whole route's time without waiting or breaks.</summary>
    public const int Busy = 2;

    /// <summary>What each limit has left.</summary>
    public const int DistanceLeft = 3;
    public const int LengthLeft = 4;
    public const int DrivingLeft = 5;

    /// <summary>Integers: its stops, and the position at which the trip that it has begun ends.</summary>
    public const int Stops = 6;
    public const int TripEnd = 7;

    /// <summary>From here on, for each capacity, the most room that any place has for a delivery.</summary>
    public const int Room = 8;
}
