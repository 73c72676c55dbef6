using System.Runtime.InteropServices;

namespace Cvrp.Vectors;

/// <summary>Zeroed cells outside the collected heap, aligned for the widest register. Whoever uses them must hold this object.</summary>
internal sealed unsafe class CellStore : IDisposable
{
    private readonly long bytes;
    private void* memory;

    public CellStore(long count)
    {
        bytes = Math.Max(1, count) * sizeof(float);
        memory = NativeMemory.AlignedAlloc((nuint)bytes, Width.MostLanes * sizeof(float));
        NativeMemory.Clear(memory, (nuint)bytes);
        Cells = new((float*)memory, (nint)count);
    }

    ~CellStore() => Dispose();

    public Cells Cells { get; }

    /// <summary>For cells that nobody will dispose of: tells the collector what it can free.</summary>
    public static CellStore Collected(long count)
    {
        var store = new CellStore(count) { IsCounted = true };
        GC.AddMemoryPressure(store.bytes);
        return store;
    }

    private bool IsCounted { get; set; }

    public void Dispose()
    {
        NativeMemory.AlignedFree(memory);
        memory = null;
        if (IsCounted)
        {
            GC.RemoveMemoryPressure(bytes);
            IsCounted = false;
        }

        GC.SuppressFinalize(this);
    }
}
