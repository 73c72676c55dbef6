namespace Cvrp.Core.Tests;

/// <summary>The optimum by trying every way to put each client into a route. For up to about eight clients.</summary>
internal static class BruteForce
{
    /// <summary>Null if no plan keeps every rule.</summary>
    public static Solution? Optimum(Problem problem)
    {
        Solution? best = null;
        List<List<int>> routes = [];
        Place(1);
        return best;

        void Place(int client)
        {
            if (client > problem.Clients)
            {
                var solution = problem.Evaluate(routes.Select(route => route.ToArray()));
                best = !(solution.Cost >= best?.Cost) && problem.IsFeasible(solution) ? solution : best;
                return;
            }

            foreach (var route in routes.FindAll(route => problem.Load([.. route, client]) <= problem.Capacity))
            {
                for (var position = 0; position <= route.Count; position++)
                {
                    route.Insert(position, client);
                    Place(client + 1);
                    route.RemoveAt(position);
                }
            }

            routes.Add([client]);
            Place(client + 1);
            routes.RemoveAt(routes.Count - 1);
        }
    }
}
