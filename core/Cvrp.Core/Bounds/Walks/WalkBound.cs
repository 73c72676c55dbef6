using Cvrp.Bounds.Routes;
using Cvrp.Vectors;

namespace Cvrp.Bounds.Walks;

/// <summary>
/// Subgradient steps on the prices of q-routes, for thousands of clients with coordinates. A quick round tries the far legs only at a few
/// loads. Now and then a round tries them all, at the mean of the last prices, and proves a bound.
/// </summary>
internal sealed class WalkBound<TLanes> : IDisposable
    where TLanes : struct, ILanes<TLanes>
{
    /// <summary>More rounds gain next to nothing.</summary>
    public const int MostRounds = 400;

    // About what a proof takes for each client and load.
    private const double SecondsPerCell = 3.5e-7;

    // Never turning back rules out about as much circling as remembering so many neighbours.
    private const int NeighboursOfFirstDuals = 4;

    // A quick round tries the far legs at one load in so many, and the next round at loads so many further on.
    private const int Stride = 16;
    private const int Offset = 7;

    // A far leg becomes near once this much of a route takes it.
    private const double LeastUse = 0.005;

    // A step is a share of the legs around its client. It shrinks with the rounds, and to nothing at the end.
    private const double FirstStep = 0.08;
    private const double RoundsOfFirstStep = 3;
    private const double Momentum = 0.7;

    // The cheapest walks crowd on a few clients, whose prices would plunge.
    private const double MostExcessVisits = 3;

    // A price also takes up this much of its client's share, which evens out whole regions as no small step could.
    private const double Pull = 0.25;
    private const double WeightInMean = 0.5;

    // A proof waits until the quick rounds have taken so many times as long. The last one starts with time to spare, the more if it is
    // also the first, because one that is cut short proves nothing.
    private const double QuickPerProof = 3;
    private const double ReserveForFirst = 1.7;
    private const double ReserveForLater = 1.35;

    // If one of the first quick rounds takes this share of the time, no proof would fit, and another method should have the rest.
    private const int RoundsOnTrial = 3;
    private const double ShareOnTrial = 0.3;

    private readonly Network network;
    private readonly BestBound best;
    private readonly NearLegs near;
    private readonly WalkPricing<TLanes> pricing;
    private readonly double[] duals;
    private readonly double[] means;
    private readonly double[] scales;
    private readonly double[] directions;

    private WalkBound(Network network, LoadLevels loads, BestBound best, Deadline deadline)
    {
        (this.network, this.best, near) = (network, best, new(network, deadline));
        pricing = new(network, loads, near);
        (duals, scales) = FirstDuals.Estimate(network, loads, NeighboursOfFirstDuals, deadline);
        (means, directions) = ([.. duals], new double[duals.Length]);
    }

    /// <summary>Whether the legs are straight lines, and a proof is likely to fit in the time.</summary>
    public static bool Suits(Network network, LoadLevels loads, Deadline deadline) =>
        StraightLegs.Suit(network) && ReserveForFirst * ProofSeconds(network, loads) < deadline.SecondsLeft;

    /// <summary>Gives the prices that it has reached, by node and in ticks.</summary>
    public static double[] Run(Network network, LoadLevels loads, BestBound best, int rounds, Deadline deadline)
    {
        using var bound = new WalkBound<TLanes>(network, loads, best, deadline);
        bound.Ascend(rounds, ProofSeconds(network, loads), deadline);
        return bound.means;
    }

    public void Dispose()
    {
        pricing.Dispose();
        near.Dispose();
    }

    private static double ProofSeconds(Network network, LoadLevels loads) => SecondsPerCell * network.Count * loads.Capacity;

    private void Ascend(int rounds, double proofSeconds, Deadline deadline)
    {
        var (began, provedAt, proofs, proved) = (Deadline.Now, Deadline.Now, 0, 0.0);
        for (var round = 0; !best.IsFinal; round++)
        {
            var end = round < RoundsOnTrial ? deadline.Share(ShareOnTrial) : deadline;
            if (Price(duals, new(Stride, round * Offset % Stride), end) is null)
            {
                return;
            }

            // The first round is slowed by compiling, and the loads that a round samples differ in their work.
            var weight = proofs > 0 || round == 0 ? 0 : 1.0 / (round + 1);
            proofSeconds = double.Lerp(proofSeconds, pricing.SecondsForAllLoads, weight);
            var spare = deadline.SecondsLeft - (proofSeconds * (proofs == 0 ? ReserveForFirst : ReserveForLater));
            var done = spare <= 0 ? 1 : Math.Max((double)round / rounds, (Deadline.Now - began) / (Deadline.Now - began + spare));
            Step(FirstStep * (1 - done) / Math.Sqrt(1 + (round / RoundsOfFirstStep)));
            if (done < 1 && (Deadline.Now - provedAt < QuickPerProof * proofSeconds || spare < 2 * proofSeconds))
            {
                continue;
            }

            var start = Deadline.Now;
            if (Price(means, LoadSample.All, deadline) is not { } bound)
            {
                return;
            }

            // Proofs come at even intervals, so this is about what the second half of them has gained.
            var gain = Math.Abs(bound - proved) * (proofs + 1) / 2;
            (proofSeconds, provedAt, proofs, proved) = (Deadline.Now - start, Deadline.Now, proofs + 1, bound);
            best.Offer(bound, BoundMethods.Walks);
            if (round >= rounds || deadline.SecondsLeft < ReserveForFirst * proofSeconds || best.ShouldYield(gain))
            {
                return;
            }
        }
    }

    // In the costs' unit. Each route is priced at its vehicle's cost, which then need not be spread over its load.
    private double? Price(double[] some, LoadSample sample, Deadline deadline)
    {
        var prices = Array.ConvertAll(some, dual => (int)Math.Clamp(dual, -WalkPricing<TLanes>.MostPrice, WalkPricing<TLanes>.MostPrice));
        near.LayOut(deadline);
        if (pricing.Price(prices, sample, deadline) is not { } value)
        {
            return null;
        }

        foreach (var ((one, other), _) in pricing.FarLegs.Where(leg => leg.Value > LeastUse).OrderByDescending(leg => leg.Value))
        {
            near.Add(one, other);
        }

        return (value + ((long)prices[0] * network.Vehicles(best.Bound).Fewest)) / network.TicksPerUnit;
    }

    private void Step(double step)
    {
        for (var client = 1; client < duals.Length; client++)
        {
            directions[client] = double.Lerp(Math.Max(1 - pricing.Visits[client], -MostExcessVisits), directions[client], Momentum);
            duals[client] += (step * scales[client] * directions[client]) + (Pull * pricing.Shares[client]);
            means[client] = double.Lerp(means[client], duals[client], WeightInMean);
        }
    }
}
