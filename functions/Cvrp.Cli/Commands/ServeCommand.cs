using System.CommandLine;

namespace Cvrp.Cli;

/// <summary><c>cvrp serve</c>: the HTTP API without Azure Functions.</summary>
internal static class ServeCommand
{
    // Every command creates this one, so nothing here may touch the web server before the action runs.
    public static Command Create()
    {
        Command command =
            new("serve", "Serve the page and the HTTP API. Jobs run in this process, or with --storage on that account's workers.");
        NumberFlag port = new(command, "--port", "n", $"Default {ServeOptions.UsualPort}; 0 takes any free port.");
        Option<string> host = new("--host")
        {
            Description = $"The address to listen on. Default 127.0.0.1; any but loopback needs a key in ${ServeOptions.KeyVariable}.",
            HelpName = "address",
        };
        command.Add(host);
        StorageOption storage = new(command);
        RoadSettingFlags roads = new(command);
        var usual = new LocalLimits();
        NumberFlag slots = new(command, "--slots", "n", "Without storage: jobs side by side. Default: half the cores, and at least 2.");
        NumberFlag queue = new(command, "--queue", "n", $"Without storage: jobs that may wait. Default {usual.WaitingJobs}.");
        NumberFlag keep = new(command, "--keep", "n", $"Without storage: ended jobs to remember. Default {usual.KeptJobs}.");
        command.SetAction((parsed, stopping) =>
        {
            var options = ServeOptions.Of(
                parsed.GetValue(host),
                port.Count(parsed, 0, ushort.MaxValue) ?? ServeOptions.UsualPort,
                Environment.GetEnvironmentVariable(ServeOptions.KeyVariable));
            var set = (Slots: slots.Count(parsed, 1, 1024), Queue: queue.Count(parsed, 0, 100_000), Keep: keep.Count(parsed, 1, 1_000_000));
            var connection = storage.Find(parsed);
            if (connection is not null && set != (null, null, null))
            {
                throw new InputException("The options slots, queue and keep are for a server without storage. This one has storage.");
            }

            var limits = usual with
            {
                Slots = set.Slots ?? usual.Slots,
                WaitingJobs = set.Queue ?? usual.WaitingJobs,
                KeptJobs = set.Keep ?? usual.KeptJobs,
            };
            var account = connection is null ? null : StorageAccount.Open(connection);
            return ServeHost.RunAsync(options with { Settings = roads.Settings(parsed) }, account, limits, stopping);
        });
        return command.WithExamples("cvrp serve", "CVRP_API_KEY=secret cvrp serve --host 0.0.0.0 --storage UseDevelopmentStorage=true");
    }
}
