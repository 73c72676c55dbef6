using System.CommandLine;
using Microsoft.Extensions.Hosting;

namespace Cvrp.Cli;

/// <summary><c>cvrp worker</c>: runs the pipeline on this machine.</summary>
internal static class WorkerCommand
{
    public static Command Create()
    {
        Command command = new(
            "worker", "Run jobs, and start one for each upload to the instances container. Start as many workers as you like.");
        StorageOption storage = new(command);
        ServiceBusOption serviceBus = new(command);
        RoadSettingFlags roads = new(command);
        var usual = new WorkerOptions();
        NumberFlag slots = new(command, "--slots", "n", "Activities side by side. Default: one for each core.");
        NumberFlag lease = new(
            command, "--lease", "seconds", $"How long after this worker dies the others take over. Default {usual.Lease.TotalSeconds}.");
        NumberFlag poll = new(
            command, "--poll", "seconds", $"The longest pause between looks at an empty queue. Default {usual.Poll.TotalSeconds}.");
        command.SetAction((parsed, stopping) =>
        {
            var options = new WorkerOptions
            {
                Slots = slots.Count(parsed, 1, 1024) ?? usual.Slots,
                Lease = lease.Seconds(parsed, WorkerOptions.ShortestLeaseSeconds, 3600) ?? usual.Lease,
                Poll = poll.Seconds(parsed, 0.05, 60) ?? usual.Poll,
            };
            var builder = WorkerHost.CreateBuilder(StorageAccount.Open(storage.Connection(parsed)), options, roads.Settings(parsed));
            serviceBus.AddTo(builder.Services, parsed);
            return RunAsync(builder, stopping);
        });
        return command.WithExamples("cvrp worker --storage UseDevelopmentStorage=true", "Cvrp__MaxSeconds=600 cvrp worker --slots 4");
    }

    private static async Task<int> RunAsync(HostApplicationBuilder builder, CancellationToken stopping)
    {
        await builder.Build().RunAsync(stopping);

        // The host also ends, without an exception, when one of its services has failed.
        return stopping.IsCancellationRequested ? ExitCode.Done : ExitCode.Failed;
    }
}
