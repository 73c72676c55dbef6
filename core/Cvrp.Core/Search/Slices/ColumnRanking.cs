using System.Runtime.CompilerServices;

namespace Cvrp.Search;

/// <summary>
/// Ranks routes by reduced cost, so that set partitioning gets only those that could be in a good plan. The clients' prices
/// come from the volume algorithm (Barahona and Anbil), in a small part of the time that a simplex method would need.
/// </summary>
internal sealed class ColumnRanking(Problem problem, Solution incumbent, int[][] pool)
{
    private const int Steps = 400;

    private readonly double[] costs = Array.ConvertAll(pool, route => problem.RouteCost(route));
    private readonly double[] reduced = new double[pool.Length];

    public IEnumerable<int[]> MostPromising(int count, Deadline deadline)
    {
        var room = incumbent.Cost - Ascend(deadline);
        return Enumerable.Range(0, pool.Length).Where(column => reduced[column] < room)
            .OrderBy(column => reduced[column]).Take(count).Select(column => pool[column]);
    }

    // Leaves the reduced costs of the best prices behind, and gives their Lagrangian value.
    private double Ascend(Deadline deadline)
    {
        var prices = SharesOfRouteCosts();
        var (trial, direction, slack) = (new double[prices.Length], new double[prices.Length], new double[prices.Length]);
        var (value, pace, failures) = (Price(prices, direction), 0.1, 0);
        for (var step = 0; step < Steps && !deadline.HasPassed; step++)
        {
            var norm = Dot(direction, direction) + 1e-9;
            for (var client = 1; client < prices.Length; client++)
            {
                trial[client] = prices[client] + (pace * (incumbent.Cost - value) / norm * direction[client]);
            }

            var (trialValue, agreement) = (Price(trial, slack), Dot(direction, slack));
            var mix = Math.Clamp((norm - agreement) / (norm + Dot(slack, slack) - (2 * agreement)), 0.01, 0.1);
            for (var client = 1; client < prices.Length; client++)
            {
                direction[client] += mix * (slack[client] - direction[client]);
            }

            if (trialValue > value)
            {
                (value, prices, trial, failures, pace) = (trialValue, trial, prices, 0, agreement >= 0 ? Math.Min(2, pace * 1.1) : pace);
            }
            else if (++failures % 10 == 0)
            {
                pace *= 0.66;
            }
        }

        return Price(prices, slack);
    }

    // Each route of the incumbent is paid for by its clients, in proportion to their radial cost.
    private double[] SharesOfRouteCosts()
    {
        var prices = new double[problem.Clients + 1];
        foreach (var route in incumbent.Routes)
        {
            var rate = problem.RouteCost(route) / route.Sum(Radial);
            Array.ForEach(route, client => prices[client] = rate * Radial(client));
        }

        return prices;

        double Radial(int client) => (problem.Demand[client] * problem.RouteCost([client])) + 1e-100;
    }

    [MethodImpl(Hot)]
    private double Price(double[] prices, double[] slack)
    {
        var value = prices.Sum();
        Array.Fill(slack, 1, 1, problem.Clients);
        for (var column = 0; column < pool.Length; column++)
        {
            var cost = costs[column];
            foreach (var client in pool[column])
            {
                cost -= prices[client];
            }

            reduced[column] = cost;
            if (cost < 0)
            {
                value += cost;
                foreach (var client in pool[column])
                {
                    slack[client]--;
                }
            }
        }

        return value;
    }

    private static double Dot(double[] one, double[] other)
    {
        var sum = 0.0;
        for (var index = 0; index < one.Length; index++)
        {
            sum += one[index] * other[index];
        }

        return sum;
    }
}
