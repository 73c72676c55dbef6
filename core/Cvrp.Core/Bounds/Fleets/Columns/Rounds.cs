using Cvrp.Vectors;

namespace Cvrp.Bounds.Fleets;

/// <summary>Decides how much effort each round of pricing gets, and at what discount on the duals.</summary>
internal sealed class Rounds<TLanes>(FleetPricing<TLanes> pricing, Family[] families, FleetMaster master, Deadline deadline)
    where TLanes : struct, ILanes<TLanes>
{
    /// <summary>After so many rounds, the duals are good enough to tell how hard the pricing is.</summary>
    public const int RoundOfForecast = 5;

    private const int MostRoundsBeforeProof = 60;
    private const double ShareBeforeProof = 0.3;
    private const double ShareOfTrial = 0.25;
    private const double NearForFirstProof = 0.04;

    // With side gauges, an exact round has over ten times the paths of a rough one, and takes some thirty times as long.
    private const int MostRoughPaths = 100_000;
    private const int RoughRoundsForProof = 120;

    // An effort waits until the lesser ones have done as much work as it takes, or this share once they find far less than it did.
    private const double ShareWhenSpent = 0.15;
    private const double ShareWhenTooHard = 4;

    // Lesser efforts that find no more than this share of what it did only let the duals drift, so it does not wait for them.
    private const double Dry = 0.05;

    private static readonly double[] Discounts =
        [0, 1e-4, 3e-4, 0.001, 0.002, 0.004, 0.007, 0.01, 0.015, 0.02, 0.03, 0.05, 0.08, 0.12, 0.2];

    private readonly Turn[] last = new Turn[3];
    private Deadline firstProof = deadline.Share(ShareBeforeProof);
    private double caution;

    public int Count { get; private set; }

    /// <summary>Whether the last exact pricing was cut short, or the first is likely to be.</summary>
    public bool IsTooHard { get; private set; }

    /// <summary>Its work is 0 before the first.</summary>
    public Turn LastExact => last[(int)Effort.Exact];

    /// <summary>How many exact rounds the time that is left would hold. 0 before the first.</summary>
    public double Left => LastExact.Work == 0 ? 0 : deadline.SecondsLeft / Math.Max(1e-6, LastExact.Seconds);

    /// <summary>Whether no further exact round fits. One that the clock cuts short proves nothing.</summary>
    public bool AreOver => LastExact.Work > 0 && Left < 0.8;

    /// <summary>Gives the master new routes. The loss is about what the routes below zero take from the duals' value.</summary>
    public (PricedRound Round, Effort Effort, double Loss) Next(double gain)
    {
        Count++;
        for (var effort = Effort.Rough; ; effort++)
        {
            var round = Price(effort);
            var loss = last[(int)effort].Loss;
            if (Count == RoundOfForecast && effort == Effort.Rough && LastExact.Work == 0 && IsExactOutOfReach())
            {
                IsTooHard = true;
                return (round, effort, loss);
            }

            if (effort == Effort.Exact || !IsDue(effort + 1, loss, gain + loss < NearForFirstProof * round.Prices.Value))
            {
                return (round, effort, loss);
            }
        }
    }

    /// <summary>Starts anew, after the relaxation has got or lost a gauge.</summary>
    public void Forget()
    {
        Array.Clear(last);
        (IsTooHard, firstProof) = (false, deadline.Share(ShareBeforeProof / 2));
    }

    private bool IsExactOutOfReach() => pricing.HasSideGauges
        && (pricing.Forward.Kept.Count + pricing.Backward.Kept.Count > MostRoughPaths
            || last[(int)Effort.Rough].Seconds * RoughRoundsForProof > deadline.SecondsLeft);

    private bool IsDue(Effort effort, double loss, bool isNear)
    {
        var turn = last[(int)effort];
        var share = effort == Effort.Exact && IsTooHard ? ShareWhenTooHard
            : loss <= Dry * turn.Loss ? 0
            : loss <= 0.25 * turn.Loss ? ShareWhenSpent
            : 1;
        return turn.Work == 0 ? isNear || Count >= MostRoundsBeforeProof || firstProof.HasPassed
            : Left is > 0 and < 3 ? Left < 1.7 || (effort != Effort.Exact && pricing.Work - turn.WorkAtEnd >= share * turn.Work)
            : pricing.Work - turn.WorkAtEnd >= share * turn.Work;
    }

    private PricedRound Price(Effort effort)
    {
        var (start, work) = (Deadline.Now, pricing.Work);

        // A discount hides routes from the master, so it is only for rounds that are few.
        var discount = effort != Effort.Exact ? 0 : caution * (Left < 2 ? 1 : Left < 30 ? 0.5 : 0);
        var isTrial = last[(int)effort].Work == 0 && pricing.HasSideGauges;
        var prices = new FleetPrices(master.Rows, families, master.Duals, 1 - discount);
        var round = pricing.Price(prices, effort, isTrial ? deadline.Share(ShareOfTrial) : deadline);
        foreach (var route in round.Routes.TakeWhile(_ => !deadline.HasPassed))
        {
            master.Add(route.Family, route.Clients);
        }

        var (further, estimate) = BestDiscount(round);
        last[(int)effort] =
            new((round.Prices.Value / (1 - discount)) - estimate, Deadline.Now - start, pricing.Work - work + 1, pricing.Work);
        (IsTooHard, caution) = effort == Effort.Exact ? (!round.IsProof, Math.Min(0.5, 0.8 * (discount + further))) : (IsTooHard, caution);
        return round;
    }

    // Lower duals lose a share of their value, but may lose less to the routes below zero.
    private (double Discount, double Estimate) BestDiscount(PricedRound round)
    {
        var found = (Discount: 0.0, Estimate: double.MinValue);
        foreach (var discount in Discounts)
        {
            var loss = pricing.Loss(round.Routes, route => (long)double.Lerp(route.ReducedCost, route.Cost, discount), round.Prices.Rows);
            var estimate = (round.Prices.Value * (1 - discount)) + loss;
            if (estimate <= found.Estimate)
            {
                break;
            }

            found = (discount, estimate);
        }

        return found;
    }
}

/// <summary>What the last pricing at some effort found and took.</summary>
internal readonly record struct Turn(double Loss, double Seconds, long Work, long WorkAtEnd);
