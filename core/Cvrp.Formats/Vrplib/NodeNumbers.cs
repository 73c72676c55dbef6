using System.Globalization;

namespace Cvrp.Formats;

/// <summary>How a VRPLIB file numbers its nodes: from 1, from 0, or with gaps, as OptaPlanner's files do.</summary>
internal sealed class NodeNumbers
{
    private readonly int count;
    private readonly long first;

    /// <summary>Null unless the numbers have gaps. Then the nodes are in the order of their first section.</summary>
    private readonly OrderedDictionary<long, int>? listed;

    /// <summary>From the numbers in the first section that has any, with -1 for what is no number.</summary>
    public NodeNumbers(List<long> numbers)
    {
        (count, first) = (numbers.Count, numbers.Contains(0) ? 0 : 1);
        if (numbers.Exists(number => number - first >= count) && !numbers.Contains(-1))
        {
            listed = new(count);
            numbers.ForEach(number => listed.TryAdd(number, listed.Count));
        }
    }

    /// <summary>The end of a sentence about a text that is no node's number.</summary>
    public string Expected =>
        listed is null ? $"a node number from {first} to {first + count - 1}" : "the number of a node in the first section";

    /// <summary>The node with this number, or -1.</summary>
    public int NodeOf(long number) =>
        listed is not null ? listed.GetValueOrDefault(number, -1) : number >= first && number - first < count ? (int)(number - first) : -1;

    public string IdOf(int node) => (listed?.GetAt(node).Key ?? first + node).ToString(CultureInfo.InvariantCulture);
}
