using System.Diagnostics;
using Cvrp.Pipeline.Jobs;

namespace Cvrp.Testing;

/// <summary>What became of many uploads at once, of which every tenth is bad.</summary>
/// <param name="Plans">The good uploads that got a plan which passes the checker.</param>
/// <param name="Errors">The bad uploads that got an input error.</param>
/// <param name="Results">All JSON documents in the plans container.</param>
/// <param name="Jobs">All job records.</param>
/// <param name="Seconds">From the first upload to the last result.</param>
internal sealed record LoadRun(int Plans, int Errors, int Results, int Jobs, double Seconds)
{
    /// <summary>A job that takes every usual trip through the queues, and next to no computing.</summary>
    public static string[] Options { get; } = ["iterations=1000", "threads=1", "no_bound=true"];

    public static BinaryData GoodFile(int seed) => new(RandomInstance.Vrplib(25, seed));

    /// <param name="cluster">Its workers must be running.</param>
    /// <param name="uploads">How many.</param>
    /// <param name="searchEvery">One job in so many has <see cref="Options"/>. The others skip the search, and are one activity.</param>
    public static async Task<LoadRun> RunAsync(Cluster cluster, int uploads, int searchEvery = 1)
    {
        var account = cluster.Account;
        var files = Enumerable.Range(0, uploads)
            .Select(number => (Name: $"load/{number}.vrp", Number: number, IsBad: number % 10 == 9)).ToList();
        var clock = Stopwatch.StartNew();
        var ids = await Task.WhenAll(files.Select(file => account.UploadAsync(
            file.Name,
            file.IsBad ? new(GoodFile(file.Number).ToMemory()[..200]) : GoodFile(file.Number),
            file.Number % searchEvery == 0 ? Options : [.. Options, "no_improve=true"])));
        foreach (var id in ids)
        {
            await cluster.EndOfAsync(id);
        }

        var (seconds, plans, errors) = (clock.Elapsed.TotalSeconds, 0, 0);
        foreach (var file in files)
        {
            var result = await account.ReadAsync($"{Containers.Plans}/{file.Name}.json");
            var error = result.ToObjectFromJson<ErrorDocument>(StoredJson.Readable)!.Error;
            errors += file.IsBad && error?.Kind == JobErrorKind.Input ? 1 : 0;
            plans += !file.IsBad && error is null && RandomInstance.IsSolvedBy(GoodFile(file.Number), result) ? 1 : 0;
        }

        return new(
            plans, errors, await CountAsync(Containers.Plans, ".json"), await CountAsync(Containers.Jobs, "/job.json"), seconds);

        async Task<int> CountAsync(string container, string suffix) =>
            (await account.ListAsync(container)).Count(blob => blob.Name.EndsWith(suffix, StringComparison.Ordinal));
    }
}
