namespace Cvrp.Formats;

/// <summary>Why a road server gave no answer.</summary>
internal enum RoadFault
{
    Failed,

    /// <summary>It may answer a smaller request.</summary>
    TooBig,

    /// <summary>A point has no road near it, or none to the others.</summary>
    NoWay,
}

/// <summary>A road server has failed or refused. The message is for the user, and holds no key.</summary>
internal sealed class RoadServerException(string message, RoadFault fault = RoadFault.Failed) : IOException(message)
{
    public RoadFault Fault => fault;
}
