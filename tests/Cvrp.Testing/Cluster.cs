using System.Diagnostics;
using Cvrp.Pipeline.Jobs;

namespace Cvrp.Testing;

/// <summary>Real <c>cvrp</c> processes on one storage account. The caller's project must reference the command line's.</summary>
internal sealed class Cluster(TestAccount account) : IAsyncDisposable
{
    private static readonly string[] ForeignSettings = ["CVRP", "OTEL_", "LOGGING__", "APPLICATIONINSIGHTS"];

    private readonly List<ChildProcess> processes = [];

    public TestAccount Account => account;

    public JobStore Jobs { get; } = new(account.Blobs);

    /// <summary>For the processes that start from now on.</summary>
    public Dictionary<string, string> Environment { get; } = new() { ["CVRP_STORAGE"] = account.ConnectionString };

    /// <summary>The folder of the build that starts from now on.</summary>
    public string Build { get; set; } = AppContext.BaseDirectory;

    /// <summary>All that the processes have printed.</summary>
    public string Log => string.Join('\n', processes.Select(process => $"{process.Output}\n{process.Errors}"));

    public ChildProcess Run(params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(Build, "cvrp.dll"), .. arguments]);
        var foreign = start.Environment.Keys.Where(
            name => ForeignSettings.Any(prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase)));
        foreign.ToList().ForEach(name => start.Environment.Remove(name));
        Environment.ToList().ForEach(setting => start.Environment[setting.Key] = setting.Value);
        processes.Add(new(start));
        return processes[^1];
    }

    /// <summary>Returns once they are ready.</summary>
    public async Task<ChildProcess[]> StartWorkersAsync(int count, params string[] options)
    {
        ChildProcess[] workers = [.. Enumerable.Range(0, count).Select(_ => Run(["worker", .. options]))];
        foreach (var worker in workers)
        {
            if (!await worker.PrintsAsync(" is ready "))
            {
                throw new IOException($"A worker did not start: {Log}");
            }
        }

        return workers;
    }

    public async Task<JobRecord> WaitAsync(string jobId, Func<JobRecord, bool> condition)
    {
        try
        {
            return await Eventually.GetAsync(
                $"job {jobId}", async () => await Jobs.FindAsync(jobId) is { } job && condition(job) ? job : null);
        }
        catch (TimeoutException timeout)
        {
            throw new TimeoutException($"{timeout.Message} The processes printed:\n{Log}", timeout);
        }
    }

    public Task<JobRecord> EndOfAsync(string jobId) => WaitAsync(jobId, job => job.HasEnded);

    public async ValueTask DisposeAsync()
    {
        foreach (var process in processes)
        {
            await process.DisposeAsync();
        }
    }
}
