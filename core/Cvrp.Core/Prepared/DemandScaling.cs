using System.Numerics;

namespace Cvrp;

/// <summary>Turns decimal demands into integers, exactly whenever 64 bits allow it.</summary>
internal static class DemandScaling
{
    private const decimal LargestCapacity = 1e15m;
    private const decimal LargestTotal = 1e18m;
    private const int MostNamed = 10;

    public static (long[] Demand, long Capacity, bool IsExact) ToIntegers(Instance instance, bool roundUp)
    {
        RefuseOversized(instance);
        var total = instance.Stops.Sum(stop => stop.Demand);
        var places = instance.Stops.Aggregate((int)instance.Capacity.Scale, (most, stop) => Math.Max(most, stop.Demand.Scale));
        var scale = 0.000_001m;
        for (var power = -6; power < places && Fits(scale * 10); power++)
        {
            scale *= 10;
        }

        // Cutting off the capacity's last digits changes no answer as long as the demands are whole.
        var isExact = true;
        var capacity = (long)(instance.Capacity * scale);
        var demand = new long[instance.Stops.Count + 1];
        var divisor = (BigInteger)capacity;
        for (var node = 1; node < demand.Length; node++)
        {
            var scaled = instance[node].Demand * scale;
            isExact &= decimal.IsInteger(scaled);
            demand[node] = (long)(roundUp ? Math.Ceiling(scaled) : scaled);
            divisor = divisor.IsOne ? divisor : BigInteger.GreatestCommonDivisor(divisor, demand[node]);
        }

        // A demand that was rounded up past the capacity still fits in a vehicle of its own.
        var unit = (long)divisor;
        return (Array.ConvertAll(demand, amount => Math.Min(amount, capacity) / unit), capacity / unit, isExact);

        bool Fits(decimal factor) => instance.Capacity * factor <= LargestCapacity && total * factor <= LargestTotal;
    }

    private static void RefuseOversized(Instance instance)
    {
        var oversized = instance.Stops.Where(stop => stop.Demand > instance.Capacity).ToList();
        if (oversized.Count > 0)
        {
            var names = string.Join(", ", oversized.Take(MostNamed).Select(stop => $"stop {UserText.Quote(stop.Id)} ({stop.Demand})"));
            var others = oversized.Count > MostNamed ? $" and {oversized.Count - MostNamed} more" : "";
            throw NoPlanException.Impossible(
                $"the demand of {names}{others} is above the capacity {instance.Capacity}. --split-oversized allows several visits.");
        }
    }
}
