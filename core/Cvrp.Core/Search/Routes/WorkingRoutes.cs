using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cvrp.Search;

/// <summary>
/// The routes that one annealer edits. A move edits copies, made when it first touches a route, and then either commits
/// or rolls back by swapping pointers. A route may be overloaded or too long, at a price.
/// </summary>
internal sealed unsafe class WorkingRoutes : IDisposable
{
    /// <summary>The most routes that one move may touch.</summary>
    public const int MostTouched = 80;

    private const int MostGrowth = 256;

    // An overload of large demands alone cannot be mended by moving a small client, and would outlast the cooling.
    private const double BulkFactor = 1000;

    private const double LeastWeight = 0.2;

    private readonly Legs legs;
    private readonly long[] demand;
    private readonly long[] bulk;
    private readonly long capacity;
    private readonly long leastOverload;
    private readonly double lengthLimit;
    private readonly double serviceTime;
    private readonly float vehicleCost;
    private readonly int rows;
    private readonly void* memory;
    private readonly RouteState[] states;
    private readonly RouteState[] before = new RouteState[MostTouched];
    private readonly RouteBlock[] spareBlocks = new RouteBlock[MostTouched];
    private readonly int[] touched = new int[MostTouched];
    private double lengthPenalty;
    private int touchedCount;
    private int usedBefore;

    /// <summary>Holds the given routes, and room for <paramref name="spareVehicles"/> more.</summary>
    public WorkingRoutes(SearchSpace space, int[][] routes, int spareVehicles)
    {
        var (problem, fleet) = (space.Problem, space.Problem.Instance.Fleet);
        (legs, demand, bulk, capacity) = (space.Legs, problem.Demand, space.Bulk, problem.Capacity);
        (serviceTime, vehicleCost, leastOverload) = (fleet.ServiceTime, (float)fleet.VehicleCost, (long)(space.MeanDemand / 100));

        // Single precision must not make a route that is exactly at the limit look too long.
        var isExact = problem.HasIntegerCosts && problem.RouteCostLimit < 1 << 24;
        lengthLimit = problem.RouteCostLimit * (isExact ? 1 : 1 + 1e-6) ?? double.PositiveInfinity;
        rows = 2 + legs.Coordinates;
        var longest = routes.Max(route => route.Length);
        var stride = (longest + Math.Clamp(longest, 2 * RouteBlock.Width, MostGrowth) + RouteBlock.Margin) & -RouteBlock.Width;
        Longest = stride - RouteBlock.Margin;
        states = new RouteState[routes.Length + spareVehicles];
        Room = new float[(states.Length + 63) & -64];
        Array.Fill(Room, float.NaN);
        TouchedBits = new ulong[Room.Length / 64];
        RouteOf = ArrayPool<int>.Shared.Rent(problem.Clients + 1);
        Array.Fill(RouteOf, -1);

        memory = NativeMemory.AllocZeroed((nuint)(((long)(states.Length + MostTouched) * rows * stride) + RouteBlock.Width), sizeof(float));
        var cells = (float*)(((nint)memory + 63) & -64);
        for (var block = 0; block < states.Length + MostTouched; block++, cells += rows * stride)
        {
            (block < states.Length ? ref states[block].Block : ref spareBlocks[block - states.Length]) = new(cells, stride);
        }

        for (var route = 0; route < states.Length; route++)
        {
            Rewrite(route, route < routes.Length ? routes[route] : []);
            Commit();
        }

        // Capacity is worth more on a long route. At one price for all, only the longest would ever be overloaded.
        MeanCost = Math.Max(space.Spacing, Cost / Used);
        foreach (ref var state in states.AsSpan())
        {
            state.Weight = state.Count == 0 ? 1 : (float)Math.Max(LeastWeight, state.Cost / MeanCost);
        }
    }

    /// <summary>The mean cost of a route at the start, above 0.</summary>
    public double MeanCost { get; }

    /// <summary>The price of a unit too much on a route of mean cost.</summary>
    public double LoadPenalty { get; private set; }

    /// <summary>Each route's spare capacity, at least 0. NaN for an empty route, one with no cells left, and the padding.</summary>
    public float[] Room { get; }

    /// <summary>Each client's route at the last commit; -1 for the clients of other parts.</summary>
    public int[] RouteOf { get; }

    /// <summary>The number of routes, the empty ones included.</summary>
    public int Count => states.Length;

    /// <summary>The most clients that a route has cells for: well above the longest at the start.</summary>
    public int Longest { get; }

    /// <summary>The number of routes with a client.</summary>
    public int Used { get; private set; }

    /// <summary>At the last commit: the cost without penalties.</summary>
    public double Cost { get; private set; }

    /// <summary>At the last commit: how many routes are above the capacity.</summary>
    public int Overloaded { get; private set; }

    /// <summary>At the last commit: how many routes are above the length limit.</summary>
    public int TooLong { get; private set; }

    /// <summary>What the move so far adds to the cost and the penalties.</summary>
    public double Change { get; private set; }

    public bool HasLengthLimit => lengthLimit < double.PositiveInfinity;

    /// <summary>The routes that the move has edited.</summary>
    public ReadOnlySpan<int> Touched => touched.AsSpan(0, touchedCount);

    /// <summary>The same, as one bit a route.</summary>
    public ulong[] TouchedBits { get; }

    public ref readonly RouteState this[int route] => ref states[route];

    public ReadOnlySpan<int> Clients(int route) => new(states[route].Block.Nodes + 1, states[route].Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsTouched(int route) => (TouchedBits[route >> 6] & (1UL << route)) != 0;

    public bool BreaksLimit(int route) => states[route].Load > capacity || IsTooLong(states[route]);

    /// <summary>Sets the prices of broken limits for the moves to come.</summary>
    public void Charge(double perLoad, double perLength) => (LoadPenalty, lengthPenalty) = (perLoad, perLength);

    public int FirstEmpty() => Array.FindIndex(states, state => state.Count == 0);

    /// <summary>What a route would pay more for overload, with this load and this part of it in bulk.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LoadPriceChange(in RouteState state, long load, long bulkLoad) => LoadPenalty * state.Weight
        * (Overload(load) - Overload(state.Load) + (BulkFactor * (Positive(bulkLoad - capacity) - Positive(state.Bulk - capacity))));

    /// <summary>The price of the length that a route would have above the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LengthPrice(double cost, int visits) =>
        lengthPenalty * double.MaxNative(0, cost + (visits * serviceTime) - lengthLimit);

    /// <summary>Puts a client into a leg of a route.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Insert(int route, int leg, int client)
    {
        ref var state = ref Touch(route);
        var block = state.Block;
        var (there, onward, old) = (legs[block.Nodes[leg], client], legs[client, block.Nodes[leg + 1]], block.Legs[leg]);
        block.OpenGap(leg + 1, state.Count + 1 - leg, rows);
        legs.Place(block, leg + 1, client);
        block.Legs[leg] = there;
        block.Legs[leg + 1] = onward;
        var cost = state.Cost + ((double)there + onward - old);
        Update(route, ref state, state.Count + 1, state.Load + demand[client], state.Bulk + bulk[client], cost);
    }

    /// <summary>Takes the clients from a position on out of a route, and writes them to <paramref name="removed"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int route, int first, Span<int> removed)
    {
        ref var state = ref Touch(route);
        var block = state.Block;
        var (load, bulkLoad, cost) = (state.Load, state.Bulk, state.Cost - block.Legs[first - 1]);
        for (var offset = 0; offset < removed.Length; offset++)
        {
            var client = removed[offset] = block.Nodes[first + offset];
            (load, bulkLoad, cost) = (load - demand[client], bulkLoad - bulk[client], cost - block.Legs[first + offset]);
        }

        var count = state.Count - removed.Length;
        var bridge = count == 0 ? -vehicleCost : legs[block.Nodes[first - 1], block.Nodes[first + removed.Length]];
        block.CopyTo(first + removed.Length, block, first, count + 2 - first, rows);
        block.Legs[first - 1] = bridge;
        Update(route, ref state, count, load, bulkLoad, cost + bridge);
    }

    /// <summary>Gives a route other clients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Rewrite(int route, ReadOnlySpan<int> clients)
    {
        ref var state = ref Touch(route);
        var (block, load, bulkLoad, cost, previous) = (state.Block, 0L, 0L, (double)vehicleCost, 0);
        legs.Place(block, 0, 0);
        for (var position = 0; position <= clients.Length; position++)
        {
            var node = position < clients.Length ? clients[position] : 0;
            legs.Place(block, position + 1, node);

            // An empty route's one leg refunds the vehicle cost, so filling or emptying a route is no special case.
            cost += block.Legs[position] = clients.IsEmpty ? -vehicleCost : legs[previous, node];
            (load, bulkLoad, previous) = (load + demand[node], bulkLoad + bulk[node], node);
        }

        Update(route, ref state, clients.Length, load, bulkLoad, cost);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Commit()
    {
        for (var index = 0; index < touchedCount; index++)
        {
            ref var state = ref states[touched[index]];
            ref var old = ref before[index];
            spareBlocks[index] = old.Block;
            TouchedBits[touched[index] >> 6] = 0;
            Cost += state.Cost - old.Cost;
            Overloaded += (state.Load > capacity ? 1 : 0) - (old.Load > capacity ? 1 : 0);
            TooLong += (IsTooLong(state) ? 1 : 0) - (IsTooLong(old) ? 1 : 0);
            foreach (var client in Clients(touched[index]))
            {
                RouteOf[client] = touched[index];
            }
        }

        (touchedCount, Change, usedBefore) = (0, 0, Used);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RollBack()
    {
        for (var index = 0; index < touchedCount; index++)
        {
            ref var state = ref states[touched[index]];
            state = before[index];
            TouchedBits[touched[index] >> 6] = 0;
            Room[touched[index]] = RoomOf(state.Count, state.Load);
        }

        (touchedCount, Change, Used) = (0, 0, usedBefore);
    }

    public void Dispose()
    {
        NativeMemory.Free(memory);
        ArrayPool<int>.Shared.Return(RouteOf);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref RouteState Touch(int route)
    {
        ref var state = ref states[route];
        if (!IsTouched(route))
        {
            before[touchedCount] = state;
            state.Block.CopyTo(0, spareBlocks[touchedCount], 0, state.Count + 2, rows);
            state.Block = spareBlocks[touchedCount];
            TouchedBits[route >> 6] |= 1UL << route;
            touched[touchedCount++] = route;
        }

        return ref state;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Update(int route, ref RouteState state, int count, long load, long bulkLoad, double cost)
    {
        Change += cost - state.Cost + LoadPriceChange(state, load, bulkLoad);
        if (HasLengthLimit)
        {
            Change += LengthPrice(cost, count) - LengthPrice(state.Cost, state.Count);
        }

        Used += (count > 0 ? 1 : 0) - (state.Count > 0 ? 1 : 0);
        (state.Count, state.Load, state.Bulk, state.Cost) = (count, load, bulkLoad, cost);
        Room[route] = RoomOf(count, load);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float RoomOf(int count, long load) => count == 0 || count == Longest ? float.NaN : Positive(capacity - load);

    // An excess in the last decimal counts for more, or it would be free.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Overload(long load) => (load - capacity + leastOverload) & ((capacity - load) >> 63);

    private bool IsTooLong(in RouteState state) => state.Cost + (state.Count * serviceTime) > lengthLimit;

    // Math.Max would branch here, and the branch cannot be predicted.
    private static long Positive(long amount) => amount & ~(amount >> 63);
}
