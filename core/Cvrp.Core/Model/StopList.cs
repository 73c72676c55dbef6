using System.Collections.ObjectModel;

namespace Cvrp;

/// <summary>
/// A route's stop ids with the name of its vehicle. <see cref="PlanChecker"/> and <see cref="SolveOptions.StartFrom"/> take it
/// in place of a plain list, and a plan's <see cref="Route.Stops"/> are such lists already.
/// </summary>
/// <param name="vehicle">Null for any vehicle that is free.</param>
/// <param name="stops">In driving order, without the route's ends. A depot's id is a reload.</param>
public sealed class StopList(string? vehicle, IEnumerable<string> stops) : ReadOnlyCollection<string>([.. stops])
{
    /// <summary>The vehicle's name, if it is known.</summary>
    public string? Vehicle => vehicle;

    /// <summary>When the plan has the vehicle where, if it says.</summary>
    internal Timetable? Times { get; init; }
}
