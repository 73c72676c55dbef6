using System.CommandLine;
using System.Runtime.InteropServices;
using System.Text;

namespace Cvrp.Cli;

/// <summary>Runs a command line, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class CommandRunner
{
    public static async Task<int> RunAsync(RootCommand root, string[] args)
    {
        if (OperatingSystem.IsWindows())
        {
            Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        }

        Examples.AddToHelp(root);
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            return RefuseUsage(parsed);
        }

        using CancellationTokenSource stop = new();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, AskToStop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, AskToStop);
        try
        {
            return await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }, stop.Token);
        }
        catch (Exception error)
        {
            return Report(error);
        }

        // The first signal lets the command finish with what it has, and a second one ends the process.
        void AskToStop(PosixSignalContext signal)
        {
            signal.Cancel = !stop.IsCancellationRequested;
            stop.Cancel();
        }
    }

    public static void Warn(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            Console.Error.WriteLine($"warning: {UserText.Printable(warning)}");
        }
    }

    private static int RefuseUsage(ParseResult parsed)
    {
        foreach (var error in parsed.Errors)
        {
            Console.Error.WriteLine($"error: {UserText.Printable(error.Message)}");
        }

        var command = parsed.CommandResult.Command is RootCommand ? "" : $"{parsed.CommandResult.Command.Name} ";
        Console.Error.WriteLine($"See 'cvrp {command}--help'.");
        return ExitCode.BadInput;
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
