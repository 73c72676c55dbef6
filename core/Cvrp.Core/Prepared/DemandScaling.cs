using System.Numerics;

namespace Cvrp;

/// <summary>Turns decimal amounts into integers that allow the same routes, exactly whenever 64 bits can.</summary>
internal static class DemandScaling
{
    private const long LargestCapacity = 1_000_000_000_000_000;
    private const long LargestTotal = 1_000 * LargestCapacity;

    // A spreadsheet writes a third as 0.3333333333333333. Such amounts lie next to a multiple of one over this.
    private const long Fractions = 720_720 * 1000;

    /// <summary>
    /// The amounts and the capacities in one unit. Any sum of amounts then fits a capacity just when it did before, or else
    /// the amounts are rounded as asked.
    /// </summary>
    public static (long[] Amounts, long[] Capacities, bool IsExact) ToIntegers(decimal[] amounts, decimal[] capacities, bool roundUp)
    {
        var (total, largest) = (amounts.Sum(), capacities.Max());
        var places = Math.Max(amounts.Max(amount => amount.Scale), capacities.Max(capacity => capacity.Scale));
        var scale = 0.000_001m;
        for (var power = -6; power < places && largest * scale * 10 <= LargestCapacity && total * scale * 10 <= LargestTotal; power++)
        {
            scale *= 10;
        }

        // Cutting off a capacity's last digits changes no answer as long as the amounts are whole.
        var isExact = Array.TrueForAll(amounts, amount => decimal.IsInteger(amount * scale));
        if (!isExact && NearFractions([.. amounts, .. capacities]) is { } exact
            && exact[amounts.Length..].Max() <= LargestCapacity && exact.Aggregate(BigInteger.Add) <= LargestTotal)
        {
            var all = Array.ConvertAll(exact, amount => (long)amount);
            return (all[..amounts.Length], all[amounts.Length..], true);
        }

        // An amount that was rounded up past a capacity still fits in such a vehicle alone.
        var room = Array.ConvertAll(capacities, capacity => (long)(capacity * scale));
        var whole = Array.ConvertAll(amounts, amount => amount <= largest
            ? Math.Min(room.Max(), (long)(roundUp ? Math.Ceiling(amount * scale) : amount * scale))
            : room.Max() + 1);
        var unit = Math.Max(1, whole.Aggregate(room.Aggregate(CommonDivisor), CommonDivisor));
        return (Array.ConvertAll(whole, amount => amount / unit), Array.ConvertAll(room, capacity => capacity / unit), isExact);
    }

    private static long CommonDivisor(long a, long b) => a == 1 || b == 0 ? a : CommonDivisor(b, a % b);

    // Writes each number as a fraction and a tiny rest. Where all rests together are less than one step between fractions, they
    // only break ties, so the empty digits between the two can go.
    private static BigInteger[]? NearFractions(decimal[] numbers)
    {
        var one = BigInteger.Pow(10, 28);
        var fine = Array.ConvertAll(
            numbers, number => (((BigInteger)decimal.Truncate(number) * one) + (BigInteger)(number % 1 * 1e28m)) * Fractions);
        var steps = Array.ConvertAll(fine, number => (number + (one / 2)) / one);
        var rests = fine.Zip(steps, (number, step) => number - (step * one)).ToArray();
        var (step, rest) = (steps.Aggregate(BigInteger.GreatestCommonDivisor), rests.Aggregate(BigInteger.GreatestCommonDivisor));
        var allRests = rests.Select(BigInteger.Abs).Aggregate(BigInteger.Add);
        if (step.IsZero || allRests >= step * one)
        {
            return null;
        }

        // More room than the rests need keeps the amounts in proportion.
        rest = BigInteger.Max(rest, 1);
        var spread = 100 * ((allRests / rest) + 1);
        return [.. steps.Zip(rests, (whole, tiny) => (whole / step * spread) + (tiny / rest))];
    }
}
