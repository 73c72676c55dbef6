using System.CommandLine;
using Cvrp.Formats;

namespace Cvrp.Cli;

/// <summary>A flag of a service command whose value must lie in a range.</summary>
internal sealed class NumberFlag
{
    private readonly Option<string> flag;

    public NumberFlag(Command command, string name, string value, string help) =>
        command.Add(flag = new(name) { Description = help, HelpName = value });

    public int? Count(ParseResult parsed, int least, int most) =>
        least == 0 && parsed.GetValue(flag) == "0" ? 0 : (int?)Between(least, most, parsed, value => value.Count());

    public TimeSpan? Seconds(ParseResult parsed, double least, double most) =>
        Between(least, most, parsed, value => value.Seconds().TotalSeconds) is { } seconds ? TimeSpan.FromSeconds(seconds) : null;

    private double? Between(double least, double most, ParseResult parsed, Func<OptionValue, double> read)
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
}
