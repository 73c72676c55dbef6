using System.CommandLine;
using System.Globalization;
using System.Text;
using Cvrp.Formats;

namespace Cvrp.Cli;

/// <summary><c>cvrp vroom</c>: stands in for the <c>vroom</c> program, with its flags, its JSON and its exit codes.</summary>
internal sealed class VroomCommand : Command
{
    private const string InlineName = "the argument";

    // The commands are created first of all, so the time limit counts from here.
    private readonly double start = Deadline.Now;
    private readonly Argument<string> inline = new("json") { Description = "The problem itself.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string> input = Flag("--input", "-i", "FILE", "Read the problem from a file, not from standard input.");
    private readonly Option<string> output = Flag("--output", "-o", "FILE", "Write the answer to a file, not to standard output.");
    private readonly Option<string> limit = Flag("--limit", "-l", "SECONDS", "Stop after so long. A small problem is answered sooner.");
    private readonly Option<string> threads = Flag("--threads", "-t", "N", "The most threads. The default is 4.");
    private readonly Option<string> explore = Flag("--explore", "-x", "0..5", "How thoroughly to search. The default is 5.");
    private readonly Option<bool> geometry = Switch("--geometry", "-g", "Add each route's roads, from the routing server.");
    private readonly Option<bool> chooseEta = Switch("--choose-eta", "-c", "VROOM's plan mode, which is not supported.");
    private readonly Option<bool> version = Switch("--version", "-v", "Print the version.");
    private readonly VroomServerFlags servers = new();

    public VroomCommand()
        : base("vroom", "Stand in for the vroom program: its flags, its JSON in and out, and its exit codes.")
    {
        Add(inline);

        // This one only tunes VROOM's own search.
        var tspFix = Switch("--apply-tsp-fix", "-f", "");
        tspFix.Hidden = true;
        Option[] flags = [input, output, limit, threads, explore, geometry, .. servers.Flags, chooseEta, version, tspFix];
        Array.ForEach(flags, Add);
        SetAction(RunAsync);
        this.WithExamples("cvrp vroom -i problem.json -o answer.json", "cvrp vroom -l 10 -g -a car:localhost -p car:5000 < problem.json");
    }

    /// <summary>Callers read even a wrong flag's error as JSON.</summary>
    public static void ReportUsage(string message) =>
        Print(null, stream => VroomAnswer.WriteError(stream, VroomCode.Input, message));

    private static Option<string> Flag(string name, string alias, string value, string help) =>
        new(name, alias) { Description = help, HelpName = value };

    private static Option<bool> Switch(string name, string alias, string help) =>
        new(name, alias) { Description = help, Arity = ArgumentArity.Zero };

    private static double? NumberOf(ParseResult parsed, Option<string> flag, NumberStyles style) =>
        parsed.GetValue(flag) is not { } text ? null
        : double.TryParse(text, style, CultureInfo.InvariantCulture, out var number) && number >= 0 ? number
        : throw new InputException(
            $"The option {flag.Name[2..]} is {UserText.Quote(text)}; it must be "
            + (style == NumberStyles.Integer ? "a whole number from 0 on." : "a number from 0 on."));

    private static void Print(string? path, Action<Stream> write)
    {
        if (path is not null)
        {
            OutputFile.Write(path, write);
            return;
        }

        using var stream = Console.OpenStandardOutput();
        write(stream);
        stream.Write("\n"u8);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken interrupt)
    {
        if (parsed.GetValue(version))
        {
            Console.WriteLine($"vroom 1.15.0 (cvrp {typeof(VroomCommand).Assembly.GetName().Version!.ToString(3)})");
            return ExitCode.Done;
        }

        string? path = null;
        try
        {
            path = WritablePath(parsed);
            var run = RunOf(parsed);
            var (problem, begun) = await Task.Run(() => Read(parsed), interrupt).WaitAsync(interrupt);
            CommandRunner.Warn(problem.Warnings);
            Print(path, (await run.SolveAsync(problem, begun, interrupt)).Write);
            return ExitCode.Done;
        }
        catch (Exception error)
        {
            var code = VroomRun.CodeOf(error);
            var isFault = code == VroomCode.Internal && error is not (OperationCanceledException or IOException);
            Console.Error.WriteLine($"[Error] {(isFault ? error : error.Message)}");
            Print(path, stream => VroomAnswer.WriteError(stream, code, error.Message));
            return (int)code;
        }
    }

    private string? WritablePath(ParseResult parsed)
    {
        if (parsed.GetValue(output) is not { Length: > 0 } path || path == "/dev/stdout")
        {
            return null;
        }

        if (parsed.GetValue(input) is { Length: > 0 } source && OutputFile.IsSame(path, source))
        {
            throw new InputException($"{UserText.Printable(path)} is the problem itself; write the answer to another file.");
        }

        OutputFile.RequireWritable(path);
        return path;
    }

    private VroomRun RunOf(ParseResult parsed)
    {
        VroomEffort usual = new();
        var effort = usual with
        {
            Limit = NumberOf(parsed, limit, NumberStyles.Float),
            Threads = (int?)NumberOf(parsed, threads, NumberStyles.Integer) ?? usual.Threads,
            Exploration = (int?)NumberOf(parsed, explore, NumberStyles.Integer) ?? usual.Exploration,
        };
        return parsed.GetValue(chooseEta)
            ? throw new InputException(VroomRun.NoPlanMode)
            : new(effort) { Geometry = parsed.GetValue(geometry), ServerOf = servers.ServersOf(parsed) };
    }

    // The wait for a slow pipe is no part of the limit.
    private (VroomProblem Problem, double Start) Read(ParseResult parsed)
    {
        var opening = Deadline.Now;
        var file = parsed.GetValue(input) is { Length: > 0 } path ? InputFile.Load(path)
            : parsed.GetValue(inline) is not { Length: > 0 } json ? InputFile.Load(Console.OpenStandardInput(), "stdin")
            : json.StartsWith('-') ? throw new InputException($"There is no option {UserText.Quote(json)}.")
            : File.Exists(json) ? throw new InputException($"The argument is for JSON. For a file, write -i {UserText.Printable(json)}.")
            : new(InlineName, Encoding.UTF8.GetBytes(json));
        var waited = Deadline.Now - opening;
        return (VroomParser.Parse(file), start + waited);
    }
}
