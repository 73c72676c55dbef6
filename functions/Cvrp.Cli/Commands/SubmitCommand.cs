using System.CommandLine;
using Cvrp.Formats;
using Cvrp.Pipeline;
using Cvrp.Pipeline.Intake;
using Cvrp.Pipeline.Jobs;

namespace Cvrp.Cli;

/// <summary><c>cvrp submit</c>: starts a pipeline job, and may wait for its plan.</summary>
internal sealed class SubmitCommand
{
    private readonly Command command = new("submit", "Start a job on the workers and print its id, or with --wait its plan.");
    private readonly Option<bool> wait = new("--wait")
    {
        Description = "Wait, then print, write and exit as solve does. Ctrl-C cancels the job and gives its best plan so far.",
        Arity = ArgumentArity.Zero,
    };

    private readonly Option<bool> dryRun = new("--dry-run")
    {
        Description = "Print the size of the paper's enumeration, and submit nothing.",
        Arity = ArgumentArity.Zero,
    };

    private readonly StorageOption storage;
    private readonly PlanOutput output;
    private readonly InstanceArguments input;

    private SubmitCommand()
    {
        command.Add(wait);
        (storage, output, input) = (new(command), new(command), InstanceArguments.WithAllOptions(command));
        input.Flag("threads").Description =
            $"Slices of work side by side, on all workers together. Default {new PipelineSettings().DefaultThreads}, "
            + "unless the workers set another.";
        command.Add(dryRun);
        command.SetAction(RunAsync);
    }

    public static Command Create() => new SubmitCommand().command.WithExamples(
        "cvrp submit stops.csv --capacity 1200 --storage UseDevelopmentStorage=true --wait --out plan.html",
        "cvrp submit instance.vrp --time-limit 600 --threads 16");

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken interrupt)
    {
        output.Check(parsed, input);
        if (!parsed.GetValue(wait) && output.Paths(parsed).Length > 0)
        {
            throw new InputException("--out needs --wait. For a job that is already submitted, use 'cvrp status JOB --out FILE'.");
        }

        var (request, instance, options) = await Task.Run(() => Read(parsed), interrupt).WaitAsync(interrupt);
        CommandRunner.Warn(instance.Warnings);
        if (parsed.GetValue(dryRun))
        {
            await DryRunReport.PrintAsync(instance, options, output.WantsJson(parsed), interrupt);
            return ExitCode.Done;
        }

        return await ServiceClient.UseAsync(storage.Connection(parsed), async service =>
        {
            var job = (await service.Intake.SubmitAsync(request, service.Hub, interrupt)).Job;
            if (!parsed.GetValue(wait))
            {
                Console.WriteLine(output.WantsJson(parsed) ? JobSummary.Json(job) : job.Id);
                return ExitCode.Done;
            }

            Console.Error.WriteLine($"Job {job.Id}");
            job = await new JobFollower(service, job).WaitAsync(interrupt);
            return await service.Jobs.ReadPlanAsync(job, CancellationToken.None) is { } plan
                ? output.Write(parsed, PlanReader.Read(plan.ToStream(), job.Plan!), instance)
                : Refuse(job.Error ?? throw new IOException($"The plan of job {job.Id} has been deleted."));
        });
    }

    // Reading the files here tells the user of a mistake at once, and gives the instance that the writers need.
    private (JobRequest Request, Instance Instance, SolveOptions Options) Read(ParseResult parsed)
    {
        var values = input.Values(parsed);
        var (options, file) = (RunOptions.Parse(values), input.Open(parsed));
        var paths = JobFiles.Roles.Where(values.ContainsKey).ToDictionary(role => role, role => values[role].Trim());
        var sides = paths.Values.Distinct().ToDictionary(path => path, InputFile.Load);
        var (instance, solving) = options.Load(file, path => sides[path]);
        var request = new JobRequest(Content(file))
        {
            Sides = paths.ToDictionary(side => side.Key, side => Content(sides[side.Value])),
            Options = values.Where(option => !paths.ContainsKey(option.Key)).ToDictionary(),
        };
        return (request, instance, solving);

        static JobInput Content(InputFile file) => JobInput.FromContent(Path.GetFileName(file.Name), new(file.Content));
    }

    private static int Refuse(JobError error)
    {
        Console.Error.WriteLine($"error: {JobSummary.Printable(error)}");
        return error.Kind switch
        {
            JobErrorKind.Input => ExitCode.BadInput,
            JobErrorKind.Impossible or JobErrorKind.NotFound => ExitCode.NoPlan,
            _ => ExitCode.Failed,
        };
    }
}
