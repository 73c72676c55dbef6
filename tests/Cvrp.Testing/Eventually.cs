namespace Cvrp.Testing;

/// <summary>
/// Waits for something that another process brings about. The patience is generous, for the sake of loaded machines.
/// </summary>
internal static class Eventually
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    public static async Task<T> GetAsync<T>(string what, Func<Task<T?>> look)
        where T : class
    {
        var end = DateTime.UtcNow + Patience;
        while (DateTime.UtcNow < end)
        {
            if (await look() is { } found)
            {
                return found;
            }

            await Task.Delay(200);
        }

        throw new TimeoutException($"Waited {Patience.TotalMinutes} minutes for {what}.");
    }

    public static Task TrueAsync(string what, Func<Task<bool>> holds) => GetAsync(what, async () => await holds() ? what : null);
}
