namespace Cvrp;

/// <summary>The input or an option is wrong. The message names the place and the cause. Exit code 2.</summary>
public sealed class InputException : Exception
{
    internal InputException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }

    /// <summary>The <see cref="Stop"/> or <see cref="VehicleKind"/> at fault, by which a reader can name the row.</summary>
    internal object? About { get; init; }
}

/// <summary>There is no plan that keeps every rule, or none was found in time. Exit code 3.</summary>
public sealed class NoPlanException : Exception
{
    private NoPlanException(string message, bool isProved)
        : base(message) => IsProved = isProved;

    /// <summary>True if no plan can exist; false if more time might find one.</summary>
    public bool IsProved { get; }

    internal static NoPlanException Impossible(string reason) => new($"No plan can exist (proved impossible): {reason}", true);

    internal static NoPlanException NotFound(string reason) =>
        new($"A feasible plan was not found in time, though one may exist: {reason}", false);
}
