namespace Cvrp.Formats;

/// <summary>The rules that the solver cannot keep. They are refused by name, so that none is ignored.</summary>
internal static class Unsupported
{
    /// <summary>What a keyword or a JSON member asks for, as a plural noun. Null if it is no known rule.</summary>
    public static string? Named(string name) => HeaderClaims.Of(name) is { Certainty: Certainty.Firm } claim ? Noun(claim.Role) : null;

    /// <summary>Null for a role that is supported.</summary>
    public static string? Noun(Role role) => role switch
    {
        Role.Window => "time windows",
        Role.Pickup => "pickups",
        Role.Depots => "several depots",
        Role.RouteEnd => "routes that end away from the depot",
        Role.VehicleKinds => "vehicles of different kinds",
        Role.Optional => "optional stops and priorities",
        Role.Skills => "skills",
        _ => null,
    };
}
