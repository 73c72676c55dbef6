namespace Cvrp.Formats;

/// <summary>Turns the speeds into what divides the travel times, and refuses clock times that nothing gives a pace.</summary>
internal sealed class Pace(Draft draft, ReadOptions options, List<string> warnings)
{
    public const string Sources = "--speed KMH, --durations FILE or a road server";

    private readonly Dictionary<string, double> speeds = draft.Vehicles?.Speeds ?? [];
    private readonly HashSet<string> said = [];

    private double? TimeUnit => options.TimeUnit ?? draft.TimeUnit;

    /// <param name="kinds">Their <see cref="VehicleKind.Speed"/> is so far a factor.</param>
    public VehicleKind[] Of(VehicleKind[] kinds)
    {
        // The option is for the vehicles that state no speed. If all do, it can only be meant to replace theirs.
        var isReplaced = options.Speed is not null && Array.TrueForAll(kinds, kind => speeds.ContainsKey(kind.Id));
        var kilometres = Travel.KilometresIn(draft);
        return Array.ConvertAll(kinds, kind =>
        {
            var pace = PaceOf(kind, !isReplaced && speeds.TryGetValue(kind.Id, out var own) ? own : options.Speed ?? draft.Speed,
                kilometres);
            kind = draft.Vehicles?.InUnitOfCosts(kind, kilometres, draft.Unit.IsTime) ?? kind;
            return pace == 1 ? kind : kind with { Speed = kind.Speed * pace };
        });
    }

    private double PaceOf(VehicleKind kind, double? speed, double kilometres)
    {
        var hasTimes = draft.Durations is not null || kind.Roads?.Times is not null || draft.ReadAs.Contains(Travel.OfServer);
        if (!hasTimes && !draft.Unit.IsTime)
        {
            return speed is { } stated ? (draft.UsesClock ? stated / TimeSpelling.Hour / kilometres : stated)
                : draft.IsVerbatim ? 1
                : Assumed(kind);
        }

        if (speed is not null && !(kind.Roads?.Times is not null && !speeds.ContainsKey(kind.Id)))
        {
            Warn("the travel times are given, so a speed has no effect. A speed factor makes a vehicle slower or faster");
        }

        return !hasTimes && draft.UsesClock ? 1 / (draft.Unit.Seconds ?? TimeUnit ?? 1) : 1;
    }

    private double Assumed(VehicleKind kind)
    {
        var isOnGlobe = draft.Matrix is null && kind.Roads is null && draft.Nodes[draft.Depot].Location is { IsGeographic: true };
        if (draft.UsesClock && (isOnGlobe || draft.Unit.Kilometres is not null))
        {
            throw speeds.Count > 0
                ? draft.Vehicles!.Fault(kind.Id, $"the speed is missing, and clock times need it; fill it in, or add {Sources}")
                : draft.File.Fault($"there are no travel times, and clock times need them; add {Sources}");
        }

        if (isOnGlobe && Array.Exists(draft.Nodes, stop => stop.Windows.Count > 0))
        {
            Warn($"a kilometre was taken to last one unit of time. For real times, add {Sources}");
        }
        else if (draft.UsesClock && TimeUnit is null)
        {
            Warn($"a unit of cost was taken to last one second. If it does not, add --time-unit, {Sources}");
        }

        return draft.UsesClock ? 1 / (TimeUnit ?? 1) : 1;
    }

    private void Warn(string cause)
    {
        if (said.Add(cause))
        {
            warnings.Add($"{draft.File.Name}: {cause}.");
        }
    }
}
