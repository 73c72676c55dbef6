namespace Cvrp.Pipeline.Jobs;

/// <summary>The service's blob containers.</summary>
internal static class Containers
{
    /// <summary>Every upload here starts a job.</summary>
    public const string Instances = "instances";

    /// <summary>Files that jobs refer to and that start nothing: matrices, earlier plans, instances named by a request.</summary>
    public const string Inputs = "inputs";

    /// <summary>The result of each upload, under the upload's name.</summary>
    public const string Plans = "plans";

    /// <summary>Each job's record and result, under its id.</summary>
    public const string Jobs = "jobs";

    /// <summary>Copies of the inputs, and intermediate results. They expire.</summary>
    public const string Work = "work";

    public static IReadOnlyList<string> All { get; } = [Instances, Inputs, Plans, Jobs, Work];

    /// <summary>Those that a request may name. The rest of the account holds the host's keys, among other things.</summary>
    public static IReadOnlyList<string> Readable { get; } = [Instances, Inputs, Plans, Jobs];
}
