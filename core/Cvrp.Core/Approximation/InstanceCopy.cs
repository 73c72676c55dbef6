using System.Runtime.InteropServices;

namespace Cvrp.Approximation;

/// <summary>The tours that a successful Average Greedy run left standing in one instance copy. δ-ITP serves the rest.</summary>
internal sealed record InstanceCopy(int Grid, int Guess, int Copy, int[][] Tours)
{
    /// <summary>Keeps the first by index of the copies with the same grid and tours, in the order of their indices.</summary>
    public static InstanceCopy[] Distinct(IEnumerable<InstanceCopy> copies)
    {
        List<InstanceCopy> ordered = [.. copies];
        ordered.Sort((a, b) => a.Grid != b.Grid ? a.Grid - b.Grid : a.Guess != b.Guess ? a.Guess - b.Guess : a.Copy - b.Copy);
        return [.. ordered.Distinct(new SameTours())];
    }

    private sealed class SameTours : IEqualityComparer<InstanceCopy>
    {
        public bool Equals(InstanceCopy? x, InstanceCopy? y) =>
            x!.Grid == y!.Grid && x.Tours.Length == y.Tours.Length
            && x.Tours.Zip(y.Tours, (a, b) => a.AsSpan().SequenceEqual(b)).All(isSame => isSame);

        public int GetHashCode(InstanceCopy copy)
        {
            HashCode hash = default;
            foreach (var tour in copy.Tours)
            {
                hash.AddBytes(MemoryMarshal.AsBytes(tour.AsSpan()));
            }

            return hash.ToHashCode();
        }
    }
}

/// <summary>What a range of guesses gave: its counts, and the distinct copies that wait for completion.</summary>
internal sealed record GuessOutcome(PaperFindings Findings, InstanceCopy[] Copies);
