namespace Cvrp.Pipeline.Jobs;

/// <summary>The values of <see cref="JobRecord.Stage"/>, in order. A job may skip some.</summary>
internal static class Stage
{
    public const string Queued = "queued";

    /// <summary>The tables are being fetched from the routing server.</summary>
    public const string Roads = "roads";
    public const string Tour = "tour";
    public const string Guesses = "guesses";
    public const string Search = "search";

    /// <summary>The lower bound, where no search runs beside it.</summary>
    public const string Bound = "bound";

    /// <summary>The last round is done, which tells the lower bound to stop.</summary>
    public const string Finishing = "finishing";
    public const string Ended = "ended";
}
