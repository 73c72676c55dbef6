namespace Cvrp.Formats;

/// <summary>Counts a fleet's vehicles from 1, kind after kind. A kind without a limit counts as one vehicle for each stop.</summary>
internal sealed class VehicleNumbers
{
    private readonly Instance instance;
    private readonly VehicleNames names;

    // By kind, the vehicles of the kinds before it.
    private readonly Dictionary<string, long> before = [];

    public VehicleNumbers(Instance instance)
    {
        (this.instance, names) = (instance, new(instance));
        var count = 0L;
        foreach (var kind in instance.Kinds)
        {
            (before[kind.Id], count) = (count, count + SizeOf(kind));
        }
    }

    public long? Of(string? name) => name is null || instance.IsPlain || names.KindOf(name) is not { } kind
        ? null
        : before[kind.Id] + (name == kind.Id ? 1 : VehicleNames.Numbered(name)!.Value.Number);

    /// <summary>A number past the fleet gives a name that no vehicle has.</summary>
    public string NameOf(long number) => instance.Kinds.LastOrDefault(kind => before[kind.Id] < number && SizeOf(kind) > 0) switch
    {
        { Id: "" } kind => $"{number - before[kind.Id]}",
        { Count: 1 } kind when number == before[kind.Id] + 1 => kind.Id,
        { } kind when number - before[kind.Id] <= (kind.Count ?? long.MaxValue) => $"{kind.Id}-{number - before[kind.Id]}",
        _ => $"number {number}",
    };

    private int SizeOf(VehicleKind kind) => kind.Count ?? instance.Stops.Count;
}
