namespace Cvrp.Formats;

/// <summary>Rules in a place or a form that is not read. They are refused by name, so that none is ignored.</summary>
internal static class Unsupported
{
    /// <summary>What a keyword or a JSON member asks for, as a plural noun. Null if it is no known rule.</summary>
    public static string? Named(string name) => HeaderClaims.Of(name) is not { Certainty: Certainty.Firm } claim ? null : claim.Role switch
    {
        Role.Window or Role.Release => "time windows",
        Role.Pickup => "pickups",
        Role.Depot => "several depots",
        Role.VehicleKinds => "vehicles of different kinds",
        Role.Prize => "optional stops",
        Role.Skills => "skills",
        _ => null,
    };
}
