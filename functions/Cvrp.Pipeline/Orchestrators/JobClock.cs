namespace Cvrp.Pipeline.Orchestrators;

/// <summary>
/// A job's time. It runs from the first activity, and waiting in a queue counts. But under load a job could spend all its
/// time waiting, so it is always owed half of its limit in real work, however late that makes it.
/// </summary>
/// <param name="Started">When the first activity began.</param>
/// <param name="Limit">The user's time limit in seconds, if there is one.</param>
/// <param name="Cap">The operator's, which stands in for a missing one.</param>
/// <param name="Worked">The seconds in which an activity has worked on the job.</param>
internal sealed record JobClock(DateTime Started, double? Limit, double Cap, double Worked)
{
    public const double OwedShare = 0.5;

    /// <summary>Azure gives a running function 10 minutes when it updates a machine.</summary>
    public const double LongestActivity = 240;

    /// <summary>+∞ for a job without a time limit, until it reaches the cap.</summary>
    public double SecondsLeft(DateTime now) => Limit is null && Left(now) > 0 ? double.PositiveInfinity : Left(now);

    /// <summary>What an activity that is scheduled now may spend, and no more than the given seconds.</summary>
    public Budget Grant(DateTime now, double seconds = LongestActivity) =>
        new(now, Math.Min(Math.Min(seconds, LongestActivity), Left(now)));

    public JobClock After(double secondsOfWork) => this with { Worked = Worked + secondsOfWork };

    /// <summary>Half of what the job is owed is kept for its search, however slowly a cold or busy worker prepared it.</summary>
    public JobClock AtStartOfSearch() => Limit is { } limit ? this with { Worked = Math.Min(Worked, limit * OwedShare / 2) } : this;

    private double Left(DateTime now)
    {
        var limit = Limit ?? Cap;
        return Math.Max(0, Math.Max(limit - (now - Started).TotalSeconds, (limit * OwedShare) - Worked));
    }
}

/// <summary>
/// An activity's time. Its wait in the queue counts for at most half of it, which also bounds the harm of a wrong clock.
/// </summary>
internal sealed record Budget(DateTime Granted, double Seconds)
{
    public double SecondsLeft(DateTime now) =>
        Seconds - Math.Clamp((now - Granted).TotalSeconds, 0, Seconds * (1 - JobClock.OwedShare));
}
