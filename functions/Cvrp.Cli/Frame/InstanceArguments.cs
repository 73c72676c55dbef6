using System.CommandLine;
using Cvrp.Formats;

namespace Cvrp.Cli;

/// <summary>A command's FILE argument and its flags from the <see cref="OptionTable"/>.</summary>
internal sealed class InstanceArguments
{
    private readonly Dictionary<string, Option> flags = [];

    private readonly Argument<string> file = new("file")
    {
        Description = "The stops: CSV, TSV, xlsx, JSON, VRPLIB, Solomon's text or VROOM's JSON. - reads standard input.",
    };

    /// <summary>Adds FILE, the named options for solving, and all options for reading.</summary>
    public InstanceArguments(Command command, params IEnumerable<string> solving)
    {
        command.Add(file);
        foreach (var spec in solving.Select(name => OptionTable.Find(name)!).Concat(OptionTable.Reading))
        {
            Option flag = spec.Value is null
                ? new Option<bool>($"--{spec.Name}") { Arity = ArgumentArity.Zero }
                : new Option<string>($"--{spec.Name}");
            (flag.Description, flag.HelpName) = (spec.Help, spec.Value);
            flags.Add(spec.Name, flag);
            command.Add(flag);
        }
    }

    public static InstanceArguments WithAllOptions(Command command) => new(command, OptionTable.Solving.Select(spec => spec.Name));

    /// <summary>A flag, for a command whose help differs from the table's.</summary>
    public Option Flag(string name) => flags[name];

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(file);

    /// <summary>The flags that were given, by name.</summary>
    public Dictionary<string, string> Values(ParseResult parsed) => flags
        .Where(flag => parsed.GetResult(flag.Value) is { Implicit: false })
        .ToDictionary(flag => flag.Key, flag => flag.Value is Option<string> text ? parsed.GetValue(text) ?? "" : "true");

    public InputFile Open(ParseResult parsed) =>
        Path(parsed) == "-" ? InputFile.Load(Console.OpenStandardInput(), "stdin") : InputFile.Load(Path(parsed));

    /// <summary>Reads the instance with its matrix and earlier plan. The caller shows the instance's warnings.</summary>
    public (Instance Instance, SolveOptions Options) Load(ParseResult parsed, RoadSource? roads = null) =>
        Options(parsed, roads).Load(Open(parsed), InputFile.Load);

    public RunOptions Options(ParseResult parsed, RoadSource? roads)
    {
        var options = RunOptions.Parse(Values(parsed));
        return options with { Read = options.Read with { RoadSource = roads } };
    }
}
