using System.CommandLine;
using Cvrp.Pipeline.Jobs;

namespace Cvrp.Cli;

/// <summary><c>cvrp status</c> and <c>cvrp cancel</c>.</summary>
internal sealed class JobCommands
{
    private readonly Argument<string> id = new("job") { Description = "The id that submit printed." };
    private readonly Option<bool> json = new("--json") { Description = "Print the job record.", Arity = ArgumentArity.Zero };
    private readonly Option<string[]> files = new("--out", "-o")
    {
        Description = "Save the plan, or the best so far (.json), or an ended job's report (.html); repeatable.",
        HelpName = "file",
    };

    private readonly Command command;
    private readonly StorageOption storage;

    private JobCommands(string name, string description)
    {
        command = new(name, description) { id, json };
        storage = new(command);
    }

    public static Command Status()
    {
        JobCommands status = new("status", "Show a job's stage, progress, best cost and workers, and fetch its plan.");
        status.command.Add(status.files);
        status.command.SetAction(status.ShowAsync);
        return status.command.WithExamples("cvrp status JOB", "cvrp status JOB --out plan.json --out report.html");
    }

    public static Command Cancel()
    {
        JobCommands cancel = new("cancel", "End a job early. It keeps its best plan so far, which status fetches.");
        cancel.command.SetAction(cancel.CancelAsync);
        return cancel.command.WithExamples("cvrp cancel JOB");
    }

    private static bool IsReport(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".html" => true,
        ".json" => false,
        _ => throw new InputException($"{UserText.Printable(path)}: the name must end in .json or .html."),
    };

    private Task<int> CancelAsync(ParseResult parsed, CancellationToken interrupt) =>
        ServiceClient.UseAsync(storage.Connection(parsed), async service =>
        {
            Print(parsed, await service.Jobs.CancelAsync(parsed.GetRequiredValue(id), interrupt) ?? throw Unknown(parsed, service));
            return ExitCode.Done;
        });

    private Task<int> ShowAsync(ParseResult parsed, CancellationToken interrupt)
    {
        var wanted = (parsed.GetValue(files) ?? []).Select(path => (Path: path, IsReport: IsReport(path))).ToList();
        wanted.ForEach(file => OutputFile.RequireWritable(file.Path));
        return ServiceClient.UseAsync(storage.Connection(parsed), async service =>
        {
            var job = await service.Jobs.FindAsync(parsed.GetRequiredValue(id), interrupt) ?? throw Unknown(parsed, service);
            Print(parsed, job);
            foreach (var (path, isReport) in wanted)
            {
                var content =
                    await (isReport ? service.Jobs.ReadReportAsync(job, interrupt) : service.Jobs.ReadPlanAsync(job, interrupt))
                    ?? throw new IOException(
                        $"{path} was not written: the job has no {(isReport ? "report" : "plan")}{(job.HasEnded ? "" : " yet")}.");
                OutputFile.Write(path, stream => stream.Write(content));
            }

            return ExitCode.Done;
        });
    }

    private void Print(ParseResult parsed, JobRecord job) =>
        Console.WriteLine(parsed.GetValue(json) ? JobSummary.Json(job) : JobSummary.Of(job));

    // What is no id is not repeated: it may be a connection string in the wrong place.
    private InputException Unknown(ParseResult parsed, ServiceClient service) => new(JobId.IsValid(parsed.GetRequiredValue(id))
        ? $"There is no job {parsed.GetRequiredValue(id)} at {service.Account.Address}."
        : "There is no such job: a job id is the 32 hexadecimal digits that submit printed.");
}
