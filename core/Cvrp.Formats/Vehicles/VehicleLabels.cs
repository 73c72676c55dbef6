namespace Cvrp.Formats;

/// <summary>The words by which a stop may name vehicles and skills. In a table, letter case does not matter.</summary>
internal sealed class VehicleLabels
{
    private readonly IReadOnlyList<VehicleKind> kinds;
    private readonly ILookup<string, string> byName, bySkill, spellings;

    public VehicleLabels(IReadOnlyList<VehicleKind> kinds, VehicleColumns? columns)
    {
        this.kinds = kinds;
        var labels = (columns?.With(VehicleRole.Id) ?? [])
            .SelectMany(column => kinds.Select((kind, row) => (Name: columns!.Table.Rows[row][column], kind.Id)));
        var skills = kinds.SelectMany(kind => kind.Skills.Select(skill => (Name: skill, kind.Id))).ToList();
        byName = kinds.Select(kind => (Name: kind.Id, kind.Id)).Concat(labels)
            .ToLookup(label => label.Name, label => label.Id, NameComparer.Instance);
        bySkill = skills.ToLookup(skill => skill.Name, skill => skill.Id, NameComparer.Instance);
        spellings = skills.Select(skill => skill.Name).Distinct().ToLookup(name => new Phrase(name).Key);
    }

    /// <summary>The kinds with this name or type, or else with this skill.</summary>
    public IEnumerable<string> Named(string name) =>
        byName[name].Contains(name) ? [name] : byName.Contains(name) ? byName[name] : bySkill[name];

    public IEnumerable<string> StartingAt(string depot, string first) =>
        kinds.Where(kind => !kind.OpenStart && NameComparer.Instance.Equals(kind.Start ?? first, depot)).Select(kind => kind.Id);

    /// <summary>As the vehicles spell it.</summary>
    public string Skill(string name) =>
        spellings[new Phrase(name).Key] is var known && known.Contains(name) ? name : known.FirstOrDefault(name);
}
