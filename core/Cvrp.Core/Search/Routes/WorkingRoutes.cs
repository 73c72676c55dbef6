using System.Buffers;
using System.Runtime.CompilerServices;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>
/// The routes that one annealer edits. A move edits copies, made when it first touches a route, and then either commits
/// or rolls back by swapping pointers. A route may be overloaded or too long, at a price.
/// </summary>
internal sealed class WorkingRoutes<TLanes> : IDisposable
    where TLanes : struct, ILanes<TLanes>
{
    /// <summary>The most routes that one move may touch.</summary>
    public const int MostTouched = 64;

    private const int MostGrowth = 256;

    private const double LeastWeight = 0.2;

    private readonly Legs legs;
    private readonly long[] demand;
    private readonly long[] bulk;
    private readonly float[] roundTrips;
    private readonly RouteFrame[] frames;
    private readonly long leastOverload;
    private readonly double lengthLimit;
    private readonly double serviceTime;
    private readonly int rows;
    private readonly CellStore memory;
    private readonly RouteState[] states;
    private readonly RouteState[] before = new RouteState[MostTouched];
    private readonly RouteBlock[] spareBlocks = new RouteBlock[MostTouched];
    private readonly int[] touched = new int[MostTouched];
    private double lengthPenalty;

    // What the move has changed. Sums of different sizes stay apart, or the larger would wipe out the smaller.
    private double drivenChange;
    private double penaltyChange;
    private int touchedCount;
    private int usedBefore;

    /// <summary>Holds a part's routes, and room for some more.</summary>
    public WorkingRoutes(SearchSpace space, Legs legs, Part part)
    {
        var (problem, routes, isPlain) = (space.Problem, part.Routes, space.Fleet is null);
        (this.legs, demand, bulk, frames, roundTrips) = (legs, space.Demand, space.Bulk, space.Frames, space.RoundTrip);
        (serviceTime, leastOverload) = (problem.ServiceTime, (long)(space.MeanDemand / 100));
        VehicleCost = isPlain ? problem.VehicleCost : 0;

        // Single precision must not make a route that is exactly at the limit look too long.
        var isExact = legs.Source == LegSource.Exact || (problem.Distances.IsInteger && problem.LengthLimit < 1 << 24);
        lengthLimit = (isPlain ? problem.LengthLimit * (isExact ? 1 : 1 + 1e-6) : null) ?? double.PositiveInfinity;
        rows = 2 + legs.Coordinates;
        var longest = routes.Length == 0 ? 0 : routes.Max(route => route.Nodes.Length);
        var stride = (longest + Math.Clamp(longest, 2 * Width.MostLanes, MostGrowth) + RouteBlock.Margin) & -Width.MostLanes;
        (Longest, PositionBits) = (stride - RouteBlock.Margin, int.Log2(stride) + 1);
        states = new RouteState[Math.Max(1, routes.Length + Math.Min(part.Spare.InAll, 8 + (routes.Length / 4)))];
        (Room, TouchedBits) = (new float[(states.Length + 63) & -64], new ulong[(states.Length + 63) / 64]);
        Array.Fill(Room, float.NaN);
        RouteOf = ArrayPool<int>.Shared.Rent(demand.Length);
        Array.Fill(RouteOf, -1);

        var cellsEach = (nint)(space.Fleet?.Rows.Count ?? rows) * stride;
        memory = new((states.Length + MostTouched) * cellsEach);
        for (var block = 0; block < states.Length + MostTouched; block++)
        {
            (block < states.Length ? ref states[block].Block : ref spareBlocks[block - states.Length]) =
                new(memory.Cells.Slice(block * cellsEach, cellsEach), stride);
        }

        var total = 0.0;
        for (var route = 0; route < states.Length; route++)
        {
            Rewrite(route, route < routes.Length ? routes[route].Kind : 0, route < routes.Length ? routes[route].Nodes : []);
            Commit();
            total += route < routes.Length ? RoughCost(states[route]) : 0;
        }

        // Capacity is worth more on a long route. At one price for all, only the longest would ever be overloaded.
        MeanCost = Math.Max(space.Spacing * space.CostPerLength, total / Math.Max(1, Used));
        foreach (ref var state in states.AsSpan())
        {
            state.Weight = state.Count == 0
                ? 1
                : (float)Math.Max(LeastWeight, RoughCost(state) / MeanCost * problem.Capacity / Math.Max(1, state.Capacity));
        }

        double RoughCost(in RouteState state) => (state.Driven * frames[state.Kind].CostPerLength) + frames[state.Kind].FixedCost;
    }

    public Legs Legs => legs;

    /// <summary>Zero under rules, where each kind has its own.</summary>
    public double VehicleCost { get; }

    /// <summary>The mean cost of a route at the start, above 0.</summary>
    public double MeanCost { get; }

    /// <summary>The price of a unit too much on a route of mean cost.</summary>
    public double LoadPenalty { get; private set; }

    /// <summary>Each route's spare capacity, at least 0. NaN for an empty route, one with no cells left, and the padding.</summary>
    public float[] Room { get; }

    /// <summary>Each client's route at the last commit; -1 for the clients of other parts, and those that are left out.</summary>
    public int[] RouteOf { get; }

    /// <summary>The number of routes, the empty ones included.</summary>
    public int Count => states.Length;

    /// <summary>The most clients that a route has cells for: well above the longest at the start.</summary>
    public int Longest { get; }

    /// <summary>A place is a route's index, shifted by this, plus a position.</summary>
    public int PositionBits { get; }

    /// <summary>The number of routes with a client.</summary>
    public int Used { get; private set; }

    /// <summary>At the last commit: the sum of all legs.</summary>
    public double Driven { get; private set; }

    /// <summary>At the last commit: how many routes are above the capacity.</summary>
    public int Overloaded { get; private set; }

    /// <summary>At the last commit: how many routes are above the length limit.</summary>
    public int TooLong { get; private set; }

    /// <summary>What the move so far adds to the cost and the penalties.</summary>
    public double Change { [MethodImpl(Inline)] get => drivenChange + (penaltyChange + ((Used - usedBefore) * VehicleCost)); }

    /// <summary>The part of that which is penalties.</summary>
    public double PenaltyChange => penaltyChange;

    /// <summary>The change if one more vehicle were paid for.</summary>
    public double ChangeWithOneMoreRoute
    {
        [MethodImpl(Inline)]
        get => drivenChange + (penaltyChange + ((Used + 1 - usedBefore) * VehicleCost));
    }

    public bool HasLengthLimit => lengthLimit < double.PositiveInfinity;

    /// <summary>The routes that the move has edited.</summary>
    public ReadOnlySpan<int> Touched => touched.AsSpan(0, touchedCount);

    /// <summary>The same, as one bit a route.</summary>
    public ulong[] TouchedBits { get; }

    public ref readonly RouteState this[int route] => ref states[route];

    [MethodImpl(Inline)]
    public ReadOnlySpan<int> Clients(int route) => states[route].Block.Nodes.Ints(1, states[route].Count);

    [MethodImpl(Inline)]
    public double RoundTrip(int client) =>
        legs.Source == LegSource.Exact ? legs.Precise(0, client) + legs.Precise(client, 0) : roundTrips[client];

    [MethodImpl(Inline)]
    public bool IsTouched(int route) => (TouchedBits[route >> 6] & (1UL << route)) != 0;

    public bool BreaksLimit(int route) => states[route].Load > states[route].Capacity || IsTooLong(states[route]);

    /// <summary>Sets the prices of broken limits for the moves to come.</summary>
    public void Charge(double perLoad, double perLength) => (LoadPenalty, lengthPenalty) = (perLoad, perLength);

    /// <summary>An empty route, of which there must be one. The spare ones come last.</summary>
    [MethodImpl(Hot)]
    public int AnyEmpty()
    {
        var route = states.Length - 1;
        while (states[route].Count > 0)
        {
            route--;
        }

        return route;
    }

    /// <summary>What a route would pay more for overload, with this load and this part of it in bulk.</summary>
    [MethodImpl(Inline)]
    public double LoadPriceChange(in RouteState state, long load, long bulkLoad) =>
        LoadPenalty * state.Weight * (Overload(load, bulkLoad, state.Capacity) - Overload(state.Load, state.Bulk, state.Capacity));

    /// <summary>The least room that a route needs for an amount, if the overload is to be worth a look.</summary>
    [MethodImpl(Inline)]
    public float LeastRoom(long amount, float limit) => amount - (float.MaxNative(0, limit * Tuning.OverloadShare) / (float)LoadPenalty);

    /// <summary>What a route would pay more for its length, with one more visit at each of these detours.</summary>
    [MethodImpl(Inline)]
    public TLanes LengthPriceChange(in RouteState state, TLanes detours)
    {
        var excess = (float)(state.Driven + (state.Count * serviceTime) - lengthLimit);
        var after = TLanes.Max(detours + TLanes.All(excess + (float)serviceTime), default);
        return TLanes.All((float)lengthPenalty) * (after - TLanes.All(float.MaxNative(0, excess)));
    }

    [MethodImpl(Inline)]
    public void Insert(int place, int client) => Insert(place >> PositionBits, place & ((1 << PositionBits) - 1), client);

    /// <summary>Puts a client at a position of a route.</summary>
    [MethodImpl(Inline)]
    public void Insert(int route, int position, int client)
    {
        ref var state = ref Touch(route);
        var block = state.Block;
        var (there, onward) = (Leg(block.Nodes.Int(position - 1), client), Leg(client, block.Nodes.Int(position)));
        var driven = state.Driven + ((double)there + onward - block.Legs[position]);
        block.OpenGap<TLanes>(position, state.Count + 2 - position, rows);
        legs.Place(block, position, client);
        (block.Legs[position], block.Legs[position + 1]) = (there, onward);
        Update(route, ref state, state.Count + 1, state.Load + demand[client], state.Bulk + bulk[client], driven);
    }

    /// <summary>Takes the clients from a position on out of a route, and writes them to <paramref name="removed"/>.</summary>
    [MethodImpl(Inline)]
    public void Remove(int route, int first, Span<int> removed)
    {
        ref var state = ref Touch(route);
        var (block, next) = (state.Block, first + removed.Length);
        var (load, bulkLoad, driven) = (state.Load, state.Bulk, state.Driven - block.Legs[next]);
        for (var offset = 0; offset < removed.Length; offset++)
        {
            var client = removed[offset] = block.Nodes.Int(first + offset);
            (load, bulkLoad, driven) = (load - demand[client], bulkLoad - bulk[client], driven - block.Legs[first + offset]);
        }

        var (count, bridge) = (state.Count - removed.Length, Leg(block.Nodes.Int(first - 1), block.Nodes.Int(next)));
        block.CopyTo<TLanes>(next, block, first, count + 2 - first, rows);
        block.Legs[first] = bridge;
        Update(route, ref state, count, load, bulkLoad, driven + bridge);
    }

    /// <summary>Gives a route another kind and other clients.</summary>
    [MethodImpl(Hot)]
    public void Rewrite(int route, int kind, ReadOnlySpan<int> clients)
    {
        ref var state = ref Touch(route);
        var (block, load, bulkLoad, driven, previous) = (state.Block, 0L, 0L, 0.0, frames[kind].Start);
        legs.Place(block, 0, previous);
        for (var position = 1; position <= clients.Length + 1; position++)
        {
            var node = position <= clients.Length ? clients[position - 1] : frames[kind].End;
            legs.Place(block, position, node);
            driven += block.Legs[position] = Leg(previous, node);
            (load, bulkLoad, previous) = (load + demand[node], bulkLoad + bulk[node], node);
        }

        penaltyChange += LoadPriceChange(state, 0, 0);
        (state.Kind, state.Capacity, state.Load, state.Bulk) = (kind, frames[kind].Capacity, 0, 0);
        Update(route, ref state, clients.Length, load, bulkLoad, driven);
    }

    /// <summary>For rules that know better what a route can still take.</summary>
    [MethodImpl(Inline)]
    public void SetRoom(int route, float room) =>
        Room[route] = states[route].Room = states[route].Count is > 0 and var count && count < Longest ? room : float.NaN;

    /// <summary>One of the <see cref="Touched"/> routes as it was at the last commit.</summary>
    public ref readonly RouteState Before(int index) => ref before[index];

    public Duty[] ToDuties() =>
        [.. Enumerable.Range(0, Count).Where(route => states[route].Count > 0)
            .Select(route => new Duty(states[route].Kind, Clients(route).ToArray()))];

    [MethodImpl(Hot)]
    public void Commit()
    {
        for (var index = 0; index < touchedCount; index++)
        {
            ref var state = ref states[touched[index]];
            ref var old = ref before[index];
            spareBlocks[index] = old.Block;
            TouchedBits[touched[index] >> 6] = 0;
            Driven += state.Driven - old.Driven;
            Overloaded += (state.Load > state.Capacity ? 1 : 0) - (old.Load > old.Capacity ? 1 : 0);
            TooLong += (IsTooLong(state) ? 1 : 0) - (IsTooLong(old) ? 1 : 0);
            foreach (var client in Clients(touched[index]))
            {
                RouteOf[client] = touched[index];
            }
        }

        Driven = legs.Source == LegSource.Exact ? states.Sum(state => state.Driven) : Driven;
        (touchedCount, drivenChange, penaltyChange, usedBefore) = (0, 0, 0, Used);
    }

    [MethodImpl(Inline)]
    public void RollBack()
    {
        for (var index = 0; index < touchedCount; index++)
        {
            ref var state = ref states[touched[index]];
            state = before[index];
            TouchedBits[touched[index] >> 6] = 0;
            Room[touched[index]] = state.Room;
        }

        (touchedCount, drivenChange, penaltyChange, Used) = (0, 0, 0, usedBefore);
    }

    public void Dispose()
    {
        memory.Dispose();
        ArrayPool<int>.Shared.Return(RouteOf);
    }

    [MethodImpl(Inline)]
    private ref RouteState Touch(int route)
    {
        ref var state = ref states[route];
        if (!IsTouched(route))
        {
            before[touchedCount] = state;
            state.Block.CopyTo<TLanes>(0, spareBlocks[touchedCount], 0, state.Count + 2, rows);
            state.Block = spareBlocks[touchedCount];
            TouchedBits[route >> 6] |= 1UL << route;
            touched[touchedCount++] = route;
        }

        return ref state;
    }

    [MethodImpl(Inline)]
    private float Leg(int from, int to) => legs.Source == LegSource.Exact ? 0 : legs[from, to];

    [MethodImpl(Inline)]
    private void Update(int route, ref RouteState state, int count, long load, long bulkLoad, double driven)
    {
        driven = legs.Source == LegSource.Exact ? Recount(state.Block, count) : driven;
        drivenChange += driven - state.Driven;
        penaltyChange += LoadPriceChange(state, load, bulkLoad);
        if (HasLengthLimit)
        {
            penaltyChange += lengthPenalty * (ExcessLength(driven, count) - ExcessLength(state.Driven, state.Count));
        }

        Used += (count > 0 ? 1 : 0) - (state.Count > 0 ? 1 : 0);
        (state.Count, state.Load, state.Bulk, state.Driven) = (count, load, bulkLoad, driven);
        SetRoom(route, Positive(state.Capacity - load));
    }

    // An excess in the last decimal counts for more, or it would be free.
    [MethodImpl(Inline)]
    private double Overload(long load, long bulkLoad, long capacity) =>
        ((load - capacity + leastOverload) & ((capacity - load) >> 63)) + (Tuning.BulkFactor * Positive(bulkLoad - capacity));

    private bool IsTooLong(in RouteState state) => ExcessLength(state.Driven, state.Count) > 0;

    [MethodImpl(Inline)]
    private double ExcessLength(double driven, int visits) => double.MaxNative(0, driven + (visits * serviceTime) - lengthLimit);

    private double Recount(RouteBlock block, int count)
    {
        var driven = 0.0;
        for (var position = 1; position <= count + 1; position++)
        {
            driven += legs.Precise(block.Nodes.Int(position - 1), block.Nodes.Int(position));
        }

        return driven;
    }

    // Math.Max would branch here, and the branch cannot be predicted.
    private static long Positive(long amount) => amount & ~(amount >> 63);
}
