using Cvrp.Vectors;

namespace Cvrp.Core.Tests;

internal static class Widths
{
    /// <summary>The widths that this process can run.</summary>
    public static IEnumerable<int> Available => new[] { 32, 128, 256, 512 }.Where(bits => bits <= Math.Max(128, Width.Bits));
}
