namespace Cvrp.Formats;

/// <summary>The algorithms' names in options and plans.</summary>
internal static class AlgorithmNames
{
    /// <summary>In the order of <see cref="Algorithm"/>.</summary>
    public static readonly string[] All = ["best", "itp", "matching-savings", "relative-greedy", "average-greedy"];

    public static string Of(Algorithm algorithm) => All[(int)algorithm];

    public static Algorithm? Find(string name) =>
        Array.IndexOf(All, name.ToLowerInvariant()) is >= 0 and var index ? (Algorithm)index : null;
}
