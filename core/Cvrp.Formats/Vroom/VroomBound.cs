using Cvrp.Bounds;

namespace Cvrp.Formats;

/// <summary>A cost, as VROOM would report it, that no answer which serves the same tasks goes below.</summary>
internal static class VroomBound
{
    /// <summary>Null if nothing is proved.</summary>
    public static double? Of(VroomProblem problem, VroomRoute[] routes, Deadline deadline)
    {
        var served = routes.SelectMany(route => route.Tasks).Select(task => task.StopId).ToHashSet(StringComparer.Ordinal);
        if (served.Count == 0 || deadline.HasPassed)
        {
            return null;
        }

        var proved = LowerBounds.Compute(new(VroomInstance.Serving(problem, served)), deadline, new() { YieldWhenStalled = true });
        var bound = Math.Ceiling((proved.Value * (1 - 1e-12)) - MostLostByRounding(problem, served.Count));
        var cost = (double)routes.Sum(route => route.Cost);
        return bound > cost ? throw new InvalidOperationException($"The lower bound {bound} is above the answer's cost {cost}.")
            : bound > 0 ? bound
            : null;
    }

    /// <summary>
    /// The solver bounds unrounded costs. Rounding takes less than 1 off a route. With windows, a speed factor can also hide up to a
    /// second of travel before each step.
    /// </summary>
    private static double MostLostByRounding(VroomProblem problem, int tasks)
    {
        var inexact = Array.FindAll(problem.Vehicles, vehicle => !vehicle.Rates.IsWhole && problem.Profiles[vehicle.Profile].Costs is null);
        var paced = problem.HasWindows() ? Array.FindAll(inexact, vehicle => vehicle.Rates.Pace % VroomRates.TicksPerSecond != 0) : [];
        var steps = tasks + paced.Sum(vehicle => vehicle.Breaks.Length + 1);
        var dearestSecond = paced.Select(vehicle => vehicle.Rates.PerSecond(hasWindows: true)).DefaultIfEmpty().Max();
        return Math.Min(inexact.Length, tasks) + (steps * dearestSecond);
    }
}
