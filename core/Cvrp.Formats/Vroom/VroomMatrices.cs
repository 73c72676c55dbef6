namespace Cvrp.Formats;

/// <summary>What the vehicles need of their profiles' matrices.</summary>
internal static class VroomMatrices
{
    /// <summary>Why the problem's own matrices are not enough for this vehicle, or null if they are.</summary>
    public static string? Lack(VroomProblem problem, VroomVehicle vehicle) => problem.Profiles.GetValueOrDefault(vehicle.Profile) switch
    {
        null or { Durations: null } => $"there are no \"durations\" for the profile {UserText.Quote(vehicle.Profile)}",
        { Distances: null, Costs: null } when vehicle.Rates.PerKm > 0 => NoDistances(vehicle, "per_km"),
        { Distances: null, Costs: null } when vehicle.MaxDistance is not null => NoDistances(vehicle, "max_distance"),
        _ => null,
    };

    public static bool HaveDistances(VroomProblem problem) =>
        Array.TrueForAll(problem.Vehicles, vehicle => problem.Profiles[vehicle.Profile].Distances is not null);

    /// <summary>Without the distances that are only reported. The search and the bound then go by what the legs cost.</summary>
    public static VroomProblem WithoutIdleDistances(VroomProblem problem) =>
        Array.Exists(problem.Vehicles, vehicle => vehicle.Rates.PerKm > 0 || vehicle.MaxDistance is not null)
            ? problem
            : problem with { Profiles = problem.Profiles.ToDictionary(pair => pair.Key, pair => pair.Value with { Distances = null }) };

    /// <exception cref="InputException">A matrix is missing or too small, or does not go with a vehicle's fields.</exception>
    public static void Check(VroomProblem problem)
    {
        var last = problem.Places.Max(place => place.Index);
        foreach (var (index, vehicle) in problem.Vehicles.Index())
        {
            if ((Lack(problem, vehicle) ?? FaultOf(vehicle, problem.Profiles[vehicle.Profile], last)) is { } fault)
            {
                throw problem.File.Fault($"vehicles[{index}]", fault);
            }
        }
    }

    private static string NoDistances(VroomVehicle vehicle, string field) =>
        $"\"{field}\" needs \"distances\" for the profile {UserText.Quote(vehicle.Profile)}";

    private static string? FaultOf(VroomVehicle vehicle, VroomProfile profile, int last) => profile switch
    {
        _ when new[] { profile.Durations, profile.Distances, profile.Costs }.Min(matrix => matrix?.Size) is var size && size <= last =>
            $"a matrix of the profile {UserText.Quote(vehicle.Profile)} has {size} rows, but the problem uses the index {last}",
        { Costs: not null } when vehicle.Rates.PerHour != VroomRates.UsualPerHour => "\"per_hour\" cannot be used with a \"costs\" matrix",
        { Costs: not null } when vehicle.MaxDistance is not null => "\"max_distance\" is not supported beside a \"costs\" matrix",
        _ => null,
    };
}
