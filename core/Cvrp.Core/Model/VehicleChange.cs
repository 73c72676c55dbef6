namespace Cvrp;

/// <summary>How one vehicle's route differs from an earlier plan's.</summary>
/// <param name="Vehicle">Its name, or its route's number from 1 in a plan without names.</param>
/// <param name="Added">Its stops that the earlier plan did not serve.</param>
/// <param name="Cancelled">Its earlier stops that are no longer in the instance.</param>
/// <param name="MovedIn">Its stops that another vehicle had.</param>
/// <param name="MovedOut">Its earlier stops that another vehicle has now, or that are left out.</param>
/// <param name="Reordered">Whether the stops that it keeps come in another order.</param>
internal sealed record VehicleChange(
    string Vehicle, string[] Added, string[] Cancelled, MovedIn[] MovedIn, MovedOut[] MovedOut, bool Reordered);

internal sealed record MovedIn(string Stop, string From);

/// <param name="Stop">Its id.</param>
/// <param name="To">Null if it is left out now.</param>
internal sealed record MovedOut(string Stop, string? To);
