using Cvrp.Vectors;

namespace Cvrp.Bounds.Fleets;

/// <summary>Decides how much effort each round of pricing gets, and at what discount on the duals.</summary>
internal sealed class Rounds<TLanes>(FleetPricing<TLanes> pricing, Family[] families, FleetMaster master, Deadline deadline)
    where TLanes : struct, ILanes<TLanes>
{
    private const int MostRoundsBeforeProof = 40;
    private const double NearForFirstProof = 0.05;

    // An effort waits until the lesser ones have done as much work as it takes, or this share once they find far less than it did.
    private const double ShareWhenSpent = 0.15;
    private const double ShareWhenTooHard = 4;

    private static readonly double[] Discounts = [0, 1e-4, 3e-4, 0.001, 0.002, 0.004, 0.007, 0.01, 0.015, 0.02, 0.03, 0.05, 0.08, 0.12, 0.2];

    private readonly Turn[] last = new Turn[3];
    private double caution;

    public int Count { get; private set; }

    /// <summary>Whether the last exact pricing was cut short.</summary>
    public bool IsTooHard { get; private set; }

    /// <summary>Its work is 0 before the first.</summary>
    public Turn LastExact => last[(int)Effort.Exact];

    /// <summary>Gives the master new routes. The loss is about what the routes below zero take from the duals' value.</summary>
    public (PricedRound Round, Effort Effort, double Loss) Next(double gain)
    {
        Count++;
        for (var effort = Effort.Rough; ; effort++)
        {
            var round = Price(effort);
            var loss = last[(int)effort].Loss;
            if (effort == Effort.Exact || !IsDue(effort + 1, loss, gain + loss < NearForFirstProof * round.Prices.Value))
            {
                return (round, effort, loss);
            }
        }
    }

    private bool IsDue(Effort effort, double loss, bool isNear)
    {
        var turn = last[(int)effort];
        var share = effort == Effort.Exact && IsTooHard ? ShareWhenTooHard
            : loss <= 0.25 * turn.Loss || deadline.SecondsLeft < 3 * turn.Seconds ? ShareWhenSpent
            : 1;
        return turn.Work == 0 ? isNear || Count >= MostRoundsBeforeProof : pricing.Work - turn.WorkAtEnd >= share * turn.Work;
    }

    private PricedRound Price(Effort effort)
    {
        var (start, work, roundsLeft) = (Deadline.Now, pricing.Work, deadline.SecondsLeft / LastExact.Seconds);

        // A discount hides routes from the master, so it is only for rounds that are few.
        var discount = effort != Effort.Exact ? 0 : caution * (roundsLeft < 4 ? 1 : roundsLeft < 50 ? 0.5 : 0);
        var round = pricing.Price(new(master.Rows, families, master.Duals, 1 - discount), effort, deadline);
        foreach (var route in round.Routes.TakeWhile(_ => !deadline.HasPassed))
        {
            master.Add(route.Family, route.Clients);
        }

        var (further, estimate) = BestDiscount(round);
        last[(int)effort] = new((round.Prices.Value / (1 - discount)) - estimate, Deadline.Now - start, pricing.Work - work + 1, pricing.Work);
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
