using System.CommandLine;
using Cvrp.Formats;
using Microsoft.Extensions.Hosting;

namespace Cvrp.Cli;

/// <summary><c>cvrp worker</c>: runs the pipeline on this machine.</summary>
internal static class WorkerCommand
{
    public static Command Create()
    {
        Command command = new("worker", "Run jobs, and start one for each upload to the instances container. Start as many workers as you like.");
        StorageOption storage = new(command);
        ServiceBusOption serviceBus = new(command);
        var usual = new WorkerOptions();
        var slots = Add(command, "--slots", "n", "Activities side by side. Default: one for each core.");
        var lease = Add(
            command, "--lease", "seconds", $"How long after this worker dies the others take over. Default {usual.Lease.TotalSeconds}.");
        var poll = Add(
            command, "--poll", "seconds", $"The longest pause between looks at an empty queue. Default {usual.Poll.TotalSeconds}.");
        command.SetAction((parsed, stopping) =>
        {
            var options = new WorkerOptions
            {
                Slots = (int?)Between(1, 1024, parsed, slots, value => value.Count()) ?? usual.Slots,
                Lease = Seconds(WorkerOptions.ShortestLeaseSeconds, 3600, parsed, lease) ?? usual.Lease,
                Poll = Seconds(0.05, 60, parsed, poll) ?? usual.Poll,
            };
            var builder = WorkerHost.CreateBuilder(StorageAccount.Open(storage.Connection(parsed)), options);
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

    private static Option<string> Add(Command command, string name, string value, string help)
    {
        Option<string> flag = new(name) { Description = help, HelpName = value };
        command.Add(flag);
        return flag;
    }

    private static double? Between(double least, double most, ParseResult parsed, Option<string> flag, Func<OptionValue, double> read)
    {
        if (parsed.GetValue(flag) is not { } text)
        {
            return null;
        }

        var subject = $"The option {flag.Name.TrimStart('-')}";
        var value = read(new(subject, text));
        return value >= least && value <= most
            ? value
            : throw new InputException($"{subject} is {value}; it must be from {least} to {most}.");
    }

    private static TimeSpan? Seconds(double least, double most, ParseResult parsed, Option<string> flag) =>
        Between(least, most, parsed, flag, value => value.Seconds().TotalSeconds) is { } seconds
            ? TimeSpan.FromSeconds(seconds)
            : null;
}
