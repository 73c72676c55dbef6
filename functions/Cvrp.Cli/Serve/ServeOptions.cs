using System.Net;

namespace Cvrp.Cli;

/// <summary>How <c>cvrp serve</c> listens. The limits on jobs are in <see cref="Pipeline.PipelineSettings"/>.</summary>
internal sealed record ServeOptions(IPAddress Address, int Port, string? Key)
{
    public const string KeyVariable = "CVRP_API_KEY";

    /// <summary>That of <c>func start</c>, so that a caller needs no change.</summary>
    public const int UsualPort = 7071;

    /// <summary>The operator's settings that flags have given.</summary>
    public Dictionary<string, string?> Settings { get; init; } = [];

    /// <exception cref="InputException">The host is no address, or other machines would reach it without a key.</exception>
    public static ServeOptions Of(string? host, int port, string? key)
    {
        var address = host is null || host.Equals("localhost", StringComparison.OrdinalIgnoreCase) ? IPAddress.Loopback
            : IPAddress.TryParse(host, out var parsed) ? parsed
            : throw new InputException(
                $"The option host is {UserText.Quote(host)}; it must be localhost, an IP address of this machine, or 0.0.0.0 for all.");
        key = string.IsNullOrWhiteSpace(key) ? null : key.Trim();
        return key switch
        {
            null when !IPAddress.IsLoopback(address) => throw new InputException(
                $"Other machines can reach {address}, so it needs a key. Set {KeyVariable}; callers send it as x-functions-key."),
            not null when key.Any(letter => letter is < ' ' or > '~') => throw new InputException(
                $"{KeyVariable} must be printable ASCII, because callers send it in a header."),
            _ => new(address, port, key),
        };
    }
}

/// <summary>The bounds of a server that solves in its own process.</summary>
internal sealed record LocalLimits
{
    /// <summary>Jobs that are solved side by side. At least two, so that a short job need not wait for a long one.</summary>
    public int Slots { get; init; } = Math.Max(2, Environment.ProcessorCount / 2);

    public int WaitingJobs { get; init; } = 100;

    /// <summary>The files of the jobs that wait.</summary>
    public long WaitingBytes { get; init; } = 500_000_000;

    public int KeptJobs { get; init; } = 1000;

    /// <summary>The files, plans and reports of the jobs that have ended.</summary>
    public long KeptBytes { get; init; } = 500_000_000;
}
