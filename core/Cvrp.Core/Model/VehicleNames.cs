using System.Globalization;

namespace Cvrp;

/// <summary>Finds the kind behind a vehicle's name, and hands out the names that are still free.</summary>
internal sealed class VehicleNames(Instance instance)
{
    private readonly Dictionary<string, VehicleKind> kinds = instance.Kinds.ToDictionary(kind => kind.Id, StringComparer.Ordinal);
    private readonly HashSet<string> taken = new(StringComparer.Ordinal);
    private readonly Dictionary<string, IEnumerator<string>> next = new(StringComparer.Ordinal);

    /// <summary>The id and number in a name such as <c>van-2</c> or <c>2</c>.</summary>
    public static (string Id, int Number)? Numbered(string name) =>
        name.LastIndexOf('-') is var dash and not 0 && name[(dash + 1)..] is [not '0', ..] digits
        && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? (name[..Math.Max(0, dash)], number)
            : null;

    /// <summary>Null if the fleet has no vehicle of this name.</summary>
    public VehicleKind? KindOf(string name) =>
        name != "" && kinds.TryGetValue(name, out var lone) && lone is { Count: 1, TakenNames: null } ? lone
        : Numbered(name) is var (id, number) && kinds.TryGetValue(id, out var kind)
            && (kind.Count != 1 || id == "" || kind.TakenNames is not null)
            && !(number > kind.Count + (kind.TakenNames?.Count ?? 0)) ? kind
        : null;

    /// <summary>False if it was taken already.</summary>
    public bool Take(string name) => taken.Add(name);

    /// <summary>The first free vehicle of a kind, or null.</summary>
    public string? FirstFree(VehicleKind kind)
    {
        if (!next.TryGetValue(kind.Id, out var names))
        {
            (next[kind.Id] = names = kind.Names.Append("").GetEnumerator()).MoveNext();
        }

        while (names.Current != "" && taken.Contains(names.Current))
        {
            names.MoveNext();
        }

        return names.Current == "" ? null : names.Current;
    }
}
