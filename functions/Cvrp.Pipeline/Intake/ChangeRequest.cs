using System.Text.Json;
using Cvrp.Formats;
using Cvrp.Pipeline.Jobs;
using Cvrp.Stages;

namespace Cvrp.Pipeline.Intake;

/// <summary>Orders to add to a job and to cancel. It becomes an ordinary job, whose files need nothing of the earlier one's.</summary>
/// <param name="Amends">The earlier job's id.</param>
/// <param name="Body">A JSON object with the members <c>add</c> and <c>cancel</c>.</param>
internal sealed record ChangeRequest(string Amends, BinaryData Body)
{
    /// <inheritdoc cref="JobRequest.Options"/>
    public IReadOnlyDictionary<string, string> Options { get; init; } = new Dictionary<string, string>();

    /// <summary>Without one, the same change of the same job is one job.</summary>
    public string? IdempotencyKey { get; init; }

    /// <inheritdoc cref="JobRequest.CorrelationId"/>
    public string? CorrelationId { get; init; }

    private string Key => IdempotencyKey ?? $"change:{Fingerprint()}";

    public string NewJobId() => JobId.OfKey(Key);

    /// <summary>Of the change and not of the files that it gives, since a running job's plan is another at each repeat.</summary>
    /// <exception cref="InputException">An option is unknown.</exception>
    public string Fingerprint()
    {
        using var body = JsonDocument.Parse(Body.ToStream());
        var options = OptionTable.Canonical(Options).SelectMany(option => new[] { option.Key, option.Value });
        return JobId.Of(["change", Amends, Compact("add"), Compact("cancel"), .. options]);

        string Compact(string member) => body.RootElement.TryGetProperty(member, out var list) && list.ValueKind != JsonValueKind.Null
            ? JsonSerializer.Serialize(list)
            : "[]";
    }

    public InputException UnknownJob() => new($"There is no job {UserText.Quote(Amends)} to change.");

    public InputException NoPlan() => new($"Job {Amends} has no plan to change.");

    /// <param name="earlier">The job that it names.</param>
    /// <param name="files">That job's files.</param>
    /// <param name="plan">Its best plan, as JSON.</param>
    /// <param name="settings">The operator's limits.</param>
    /// <exception cref="InputException">The change does not fit that job.</exception>
    public JobRequest ToJob(JobRecord earlier, JobFiles files, BinaryData plan, PipelineSettings settings)
    {
        var given = files.AsGiven(earlier.Options, settings);
        var instance = InstanceChange.Apply(given, new("the change", Body));
        settings.Check(instance);
        var before = PlanReader.Read(plan.ToStream(), "plan.json");
        var options = ChangeOptions.Of(Options, earlier, instance, before, settings);
        var run = JobOptions.Parse(options, settings);
        if (before.Routes.All(route => route.Times is null) && NeedsTimes(given, run))
        {
            before = WithTimes(before, given);
            plan = new(JobOutcome.Write(before, given, PlanFormat.Json));
        }

        // To cancel an order that has been served is refused now, and not as a failed job.
        Replan.Of(instance, run.Solve with { StartFrom = [.. before.Routes.Select(route => route.Stops)] });
        using var json = new MemoryStream();
        JsonInstanceWriter.Write(json, instance);
        return new(JobInput.FromContent(earlier.Name, new(json.ToArray())))
        {
            Sides = new Dictionary<string, JobInput> { [JobFiles.StartFrom] = JobInput.FromContent("plan.json", plan) },
            Options = options,
            IdempotencyKey = Key,
            CorrelationId = CorrelationId,
            Change = this,
        };
    }

    // A plain plan has no times, and they cannot be worked out once an order of it is gone. Off the globe, a leg takes what it costs.
    private static bool NeedsTimes(Instance given, RunOptions run) =>
        given is { IsPlain: true, IsSplit: false, Depot.Location: not { IsGeographic: true } }
        && run is { Solve.Now: not null, Read.Speed: null, Durations: null };

    private static Plan WithTimes(Plan plan, Instance given)
    {
        var timed = given.With([.. given.Stops], [given.Kinds[0] with { Shift = TimeWindow.Always }]);
        return plan with { Routes = PlanChecker.Check(timed, plan.Routes.Select(route => route.Stops)).Routes };
    }
}
