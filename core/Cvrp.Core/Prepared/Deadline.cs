using System.Diagnostics;

namespace Cvrp;

/// <summary>When a stage must hand back what it has: at a time, or on cancellation. Checking costs about 30 ns.</summary>
internal sealed class Deadline
{
    private readonly double end;

    private Deadline(double end, CancellationToken cancellation) => (this.end, Cancellation) = (end, cancellation);

    public static Deadline Never { get; } = new(double.PositiveInfinity, CancellationToken.None);

    /// <summary>Seconds on a clock that never runs backwards.</summary>
    public static double Now => (double)Stopwatch.GetTimestamp() / Stopwatch.Frequency;

    /// <summary>For native solvers, which cannot poll <see cref="HasPassed"/> and must be interrupted.</summary>
    public CancellationToken Cancellation { get; }

    public bool HasPassed => SecondsLeft <= 0;

    /// <summary>+∞ without a time limit, and 0 once cancelled.</summary>
    public double SecondsLeft => Cancellation.IsCancellationRequested ? 0 : Math.Max(0, end - Now);

    public static Deadline After(double seconds, CancellationToken cancellation = default) => new(Now + seconds, cancellation);

    /// <summary>This deadline, or so many seconds from now if that is sooner.</summary>
    public Deadline Within(double seconds) => new(Math.Min(end, Now + seconds), Cancellation);

    /// <summary>The end of the given share of the time that is left.</summary>
    public Deadline Share(double share) => Within(SecondsLeft * share);
}
