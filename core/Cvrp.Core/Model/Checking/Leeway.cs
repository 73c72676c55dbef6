namespace Cvrp;

/// <summary>What arithmetic can add to a route that is exactly at a limit. The checker and the solver allow the same.</summary>
internal static class Leeway
{
    /// <summary>A clock may be late by this share of its reading, and a working day too long by twice that share of its end.</summary>
    public const double OfClock = 1e-13;

    // Binary numbers hold 0.1 only nearly, and a length from coordinates also inherits their error.
    private const double OfSum = 2e-14;
    private const double OfGeometry = 2e-9;

    /// <summary>A limit on a sum of legs and other terms. Whole numbers get nothing.</summary>
    public static double? On(double? limit, Distances legs, bool areOtherTermsWhole) => limit * (1 + (
        legs.IsInteger && areOtherTermsWhole ? 0 : legs.Metric is null || legs.Rounding != Rounding.None ? OfSum : OfGeometry));

    public static double OnClock(double time) => time * (1 + OfClock);
}
