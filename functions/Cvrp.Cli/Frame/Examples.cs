using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Runtime.CompilerServices;

namespace Cvrp.Cli;

/// <summary>Ends a command's help with examples.</summary>
internal static class Examples
{
    private static readonly ConditionalWeakTable<Command, string[]> Lines = [];

    public static Command WithExamples(this Command command, params string[] lines)
    {
        Lines.Add(command, lines);
        return command;
    }

    public static void AddToHelp(RootCommand root)
    {
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((SynchronousCommandLineAction)help.Action!);
    }

    private sealed class HelpWithExamples(SynchronousCommandLineAction help) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var code = help.Invoke(parseResult);
            var command = parseResult.CommandResult.Command;

            // The overview shows each command's first example.
            string[] lines = [.. Of(command), .. command.Subcommands.SelectMany(subcommand => Of(subcommand).Take(1))];
            if (lines.Length > 0)
            {
                parseResult.InvocationConfiguration.Output.WriteLine($"Examples:\n  {string.Join("\n  ", lines)}");
            }

            return code;
        }

        private static string[] Of(Command command) => Lines.TryGetValue(command, out var lines) ? lines : [];
    }
}
