using System.CommandLine;
using System.CommandLine.Invocation;
using System.Runtime.InteropServices;
using System.Text;

namespace Cvrp.Cli;

/// <summary>Runs a command line, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class CommandRunner
{
    private static readonly HashSet<string> Shown = [];

    public static async Task<int> RunAsync(RootCommand root, string[] args)
    {
        if (OperatingSystem.IsWindows())
        {
            Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        }

        Examples.AddToHelp(root);
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        if (UsageFaults(parsed) is { Count: > 0 } faults)
        {
            faults.ForEach(fault => Console.Error.WriteLine($"error: {UserText.Printable(fault)}"));
            var command = parsed.CommandResult.Command;
            Console.Error.WriteLine($"See 'cvrp {(command == root ? "" : $"{command.Name} ")}--help'.");
            if (command is VroomCommand)
            {
                VroomCommand.ReportUsage(string.Join(' ', faults));
            }

            return ExitCode.BadInput;
        }

        using CancellationTokenSource stop = new();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, AskToStop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, AskToStop);
        try
        {
            return await parsed.InvokeAsync(
                new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }, stop.Token);
        }
        catch (Exception error)
        {
            return Report(error);
        }

        // The first signal lets a command that takes a token finish with what it has. A second one ends the process.
        void AskToStop(PosixSignalContext signal)
        {
            signal.Cancel = parsed.Action is AsynchronousCommandLineAction && !stop.IsCancellationRequested;
            stop.Cancel();
        }
    }

    /// <summary>Shows each warning once, although a plan repeats those of its instance.</summary>
    public static void Warn(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings.Where(Shown.Add))
        {
            Console.Error.WriteLine($"warning: {UserText.Printable(warning)}");
        }
    }

    /// <summary>The parser takes a misspelt option for an argument, and does not say which argument is missing.</summary>
    private static List<string> UsageFaults(ParseResult parsed)
    {
        var arguments = parsed.CommandResult.Command.Arguments;
        var words = arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? []).Select(token => token.Value);
        List<string> unknown = [.. words.Concat(parsed.UnmatchedTokens).Where(IsOption)
            .Select(word => $"There is no option {UserText.Quote(word)}.")];
        if (unknown.Count > 0 || parsed.Action is not ParseErrorAction)
        {
            return unknown;
        }

        List<string> missing = [.. arguments
            .Where(argument => argument.Arity.MinimumNumberOfValues > 0 && parsed.GetResult(argument) is not { Tokens.Count: > 0 })
            .Select(argument => $"The argument <{argument.Name}> is missing.")];
        return missing.Count > 0 ? missing : [.. parsed.Errors.Select(error => error.Message).Distinct()];

        // A file's name may start with one dash, as long as the rest of the line makes sense.
        bool IsOption(string word) =>
            word is ['-', var next, ..] && (next == '-' || (char.IsLetter(next) && parsed.Action is ParseErrorAction));
    }

    private static int Report(Exception error)
    {
        var (code, message) = error switch
        {
            InputException => (ExitCode.BadInput, error.Message),
            NoPlanException => (ExitCode.NoPlan, error.Message),
            OperationCanceledException => (ExitCode.Failed, "Interrupted."),
            IOException or UnauthorizedAccessException => (ExitCode.Failed, UserText.Printable(error.Message)),
            AggregateException { InnerExceptions: [var first, ..] } => (Report(first), null),
            _ => (ExitCode.Failed, $"An internal fault; please report it with the input and this trace.\n{error}"),
        };
        if (message is not null)
        {
            Console.Error.WriteLine($"error: {message}");
        }

        return code;
    }
}
