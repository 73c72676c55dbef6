using Cvrp.Vectors;

namespace Cvrp.Bounds.Walks;

/// <summary>
/// The few legs into each client that every round tries. Each has a slot at its client, and the clients of a block have their slots side
/// by side. A leg is near in both directions or in neither.
/// </summary>
internal sealed class NearLegs : IDisposable
{
    /// <summary>A cost shifted by so many bits has room for a slot.</summary>
    public const int SlotBits = 5;
    public const int SlotMask = (1 << SlotBits) - 1;

    /// <summary>Stand for the leg from the depot, and for any leg that is not near.</summary>
    public const int DepotSlot = SlotMask - 1;
    public const int FarSlot = SlotMask;

    /// <summary>Dearer legs and walks count as this, so that the sum of three has room for a slot.</summary>
    public const int MostTicks = 1 << 24;

    private const int Lanes = Network.Lanes;
    private const int Nearest = 8;

    private readonly Network network;
    private readonly List<int>[] others;
    private CellStore store = new(0);

    public NearLegs(Network network, Deadline deadline)
    {
        (this.network, others) = (network, [.. Enumerable.Range(0, network.Width).Select(_ => new List<int>())]);
        for (var client = 1; client < network.Count && !deadline.HasPassed; client++)
        {
            Array.ForEach(network.Nearest(client, Nearest), other => Add(client, other));
        }
    }

    /// <summary>By block, where its legs start; and then where they end.</summary>
    public int[] Starts { get; private set; } = [];

    /// <summary>By leg, the client that it leaves.</summary>
    public Cells Sources => store.Cells;

    /// <summary>By leg, with its slot. A slot that is not used costs more than any walk.</summary>
    public int[] Costs { get; private set; } = [];

    /// <summary>By leg, the one in the other direction.</summary>
    public int[] Reverse { get; private set; } = [];

    /// <summary>By block: its clients and those near them, with a bit for each lane to which they have no far leg.</summary>
    public (int From, uint Lanes)[][] Into { get; private set; } = [];

    public bool Holds(int from, int to) => others[to].Contains(from);

    public int LegAt(int client, int slot) => Starts[client / Lanes] + (slot * Lanes) + (client % Lanes);

    /// <summary>Makes a leg near if both ends have a free slot. <see cref="LayOut"/> puts that into effect.</summary>
    public void Add(int one, int other)
    {
        if (!Holds(one, other) && Math.Max(others[one].Count, others[other].Count) < DepotSlot)
        {
            others[one].Add(other);
            others[other].Add(one);
        }
    }

    /// <summary>Incomplete, and not to be used, if the deadline passes.</summary>
    public void LayOut(Deadline deadline)
    {
        (Starts, Into) = (new int[(others.Length / Lanes) + 1], new (int, uint)[others.Length / Lanes][]);
        Dictionary<int, uint> lanes = [];
        foreach (var (block, lists) in others.Chunk(Lanes).Index().TakeWhile(_ => !deadline.HasPassed))
        {
            Starts[block + 1] = Starts[block] + (Lanes * lists.Max(list => list.Count));
            lanes.Clear();
            for (var lane = 0; lane < Lanes; lane++)
            {
                foreach (var from in lists[lane].Append((block * Lanes) + lane))
                {
                    lanes[from] = lanes.GetValueOrDefault(from) | (1u << lane);
                }
            }

            Into[block] = [.. lanes.Select(from => (from.Key, from.Value))];
        }

        store.Dispose();
        (store, Costs, Reverse) = (new(Starts[^1]), new int[Starts[^1]], new int[Starts[^1]]);
        Array.Fill(Costs, (2 * MostTicks) << SlotBits);
        for (var client = 1; client < network.Count && !deadline.HasPassed; client++)
        {
            for (var slot = 0; slot < others[client].Count; slot++)
            {
                var (leg, other) = (LegAt(client, slot), others[client][slot]);
                (Sources.Int(leg), Reverse[leg]) = (other, LegAt(other, others[other].IndexOf(client)));
                Costs[leg] = (Math.Min(network.Leg(other, client), MostTicks) << SlotBits) + slot;
            }
        }
    }

    public void Dispose() => store.Dispose();
}
