namespace Cvrp.Vectors;

/// <summary>
/// One register of 32-bit lanes. A kernel is written once against this, and <see cref="Width"/> runs it at the processor's
/// own width. Operators take the lanes as floats, and the members named Int as integers. A mask has all bits of a lane set
/// or none. Each lane gets the same result at every width, so a kernel does too if it breaks ties by index.
/// </summary>
internal interface ILanes<TSelf>
    where TSelf : struct, ILanes<TSelf>
{
    /// <summary>A power of two, at most <see cref="Width.MostLanes"/>.</summary>
    static abstract int Count { get; }

    /// <summary>The integers 0, 1, 2 and so on.</summary>
    static abstract TSelf Indices { get; }

    /// <summary>One bit for each lane of a mask, the first lane lowest.</summary>
    uint Bits { get; }

    /// <summary>The least of lanes that hold no NaN.</summary>
    float Least { get; }

    int IntLeast { get; }

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator &(TSelf a, TSelf b);

    static abstract TSelf operator |(TSelf a, TSelf b);

    static abstract TSelf All(float value);

    static abstract TSelf All(int value);

    /// <summary>Unchecked: kernels go through <see cref="Cells"/> or <see cref="Blocks{TLanes}"/>.</summary>
    static abstract TSelf Load(ref readonly float first);

    /// <summary>The entries of a table at a register's worth of indices.</summary>
    static abstract TSelf Gather(Cells table, Cells indices);

    /// <summary>The last lane of <paramref name="before"/>, and then all but the last of <paramref name="lanes"/>.</summary>
    static abstract TSelf Preceding(TSelf before, TSelf lanes);

    static abstract TSelf Select(TSelf mask, TSelf where, TSelf elsewhere);

    static abstract TSelf Less(TSelf a, TSelf b);

    static abstract TSelf AtMost(TSelf a, TSelf b);

    /// <summary>Processors differ on NaN and on the sign of zero, so neither may matter.</summary>
    static abstract TSelf Min(TSelf a, TSelf b);

    /// <inheritdoc cref="Min"/>
    static abstract TSelf Max(TSelf a, TSelf b);

    static abstract TSelf Sqrt(TSelf a);

    static abstract TSelf Floor(TSelf a);

    /// <summary>Cuts off the fraction of floats that 32 bits can hold.</summary>
    static abstract TSelf ToInts(TSelf a);

    static abstract TSelf ToFloats(TSelf a);

    static abstract TSelf IntAdd(TSelf a, TSelf b);

    static abstract TSelf IntSubtract(TSelf a, TSelf b);

    static abstract TSelf IntMin(TSelf a, TSelf b);

    static abstract TSelf IntAbs(TSelf a);

    static abstract TSelf IntLess(TSelf a, TSelf b);

    static abstract TSelf IntEquals(TSelf a, TSelf b);

    /// <inheritdoc cref="Load"/>
    void Store(ref float first);
}
