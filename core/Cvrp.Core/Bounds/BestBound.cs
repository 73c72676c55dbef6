namespace Cvrp.Bounds;

/// <summary>The best bound so far, which the methods offer their results to and ask when to stop.</summary>
internal sealed class BestBound(Problem problem, Deadline deadline, BoundHooks hooks)
{
    /// <summary>Twice the largest relative error of one operation on doubles.</summary>
    public const double Roundoff = 2.3e-16;

    public LowerBound Bound { get; private set; } = new(0, RadialBound.Method);

    public Deadline Deadline => deadline;

    /// <summary>Takes a value from which the method has already subtracted its allowance for floating-point error.</summary>
    public void Offer(double value, string method)
    {
        value = problem.HasIntegerCosts ? Math.Ceiling(value) : value;
        if (value > Bound.Value && double.IsFinite(value))
        {
            Bound = new(value, method);
            hooks.Improved?.Invoke(Bound);
        }
    }
}
