using Cvrp.Http;
using Cvrp.Pipeline;
using Cvrp.Pipeline.Jobs;
using Microsoft.Extensions.Configuration;

namespace Cvrp.Functions.Http;

/// <summary>Above its own limit the host answers with an empty 500. Ours lies a little below, so that a near miss is told why.</summary>
internal static class HostBodyLimit
{
    public const string Setting = "FUNCTIONS_REQUEST_BODY_SIZE_LIMIT";

    private const long HostDefault = 100 << 20;

    public static BodyLimit Of(IConfiguration configuration, PipelineSettings settings)
    {
        var bytes = (long.TryParse(configuration[Setting], out var set) ? set : HostDefault) / 25 * 24;
        var message = $"This service allows a body of {bytes} bytes. Put a larger file, of up to {settings.MaxInputBytes} bytes, in the "
            + $"container {Containers.Inputs} and name it as ?instance={Containers.Inputs}/NAME or ?matrix={Containers.Inputs}/NAME, "
            + "or compress the body and send Content-Encoding: gzip.";
        return bytes < settings.MaxInputBytes ? new(bytes, message) { Unpacked = BodyLimit.Of(settings) } : BodyLimit.Of(settings);
    }
}
