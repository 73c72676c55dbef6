namespace Cvrp.Search;

/// <summary>The vehicles that are free.</summary>
/// <param name="ByKind">Of each kind.</param>
/// <param name="InAll">The fleet's limit on all kinds together may leave fewer.</param>
internal sealed record Spare(int[] ByKind, int InAll)
{
    public bool IsOverdrawn => InAll < 0 || Array.Exists(ByKind, count => count < 0);

    /// <summary>Beside the routes of a whole plan.</summary>
    public static Spare Of(Problem problem, Duty[] plan)
    {
        var all = Math.Min(problem.Vehicles ?? int.MaxValue, problem.Clients);
        return new Spare(problem.Rules is { } rules ? Array.ConvertAll(rules.Kinds, kind => kind.Count) : [all], all).After([], plan);
    }

    public Spare After(IEnumerable<Duty> freed, IEnumerable<Duty> used)
    {
        var (byKind, inAll) = ((int[])ByKind.Clone(), InAll);
        foreach (var (duty, change) in freed.Select(duty => (duty, 1)).Concat(used.Select(duty => (duty, -1))))
        {
            (byKind[duty.Kind], inAll) = (byKind[duty.Kind] + change, inAll + change);
        }

        return new(byKind, inAll);
    }

    /// <summary>One of so many equal shares. What does not divide goes round, from a lucky share on.</summary>
    public Spare Share(int index, int shares, int lucky)
    {
        var (byKind, next) = (new int[ByKind.Length], lucky);
        for (var kind = 0; kind < byKind.Length; kind++)
        {
            (byKind[kind], next) = (ShareOf(ByKind[kind], next), (next + ByKind[kind]) % shares);
        }

        return new(byKind, ShareOf(InAll, lucky));

        int ShareOf(int count, int first) => (count / shares) + ((index + shares - first) % shares < count % shares ? 1 : 0);
    }
}
