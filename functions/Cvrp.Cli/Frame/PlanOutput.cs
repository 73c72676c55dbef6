using System.CommandLine;
using Cvrp.Formats;

namespace Cvrp.Cli;

/// <summary>A command's flags for output, and the writing that they ask for.</summary>
internal sealed class PlanOutput
{
    private static readonly string[] SideInputs = ["matrix", "durations", "fleet"];

    private readonly Option<string[]> files = new("--out", "-o")
    {
        Description = "Write the plan; repeatable. The extension decides: "
            + ".json, .sol, .csv or .xlsx (driver sheets), .geojson, .gpx, .svg, .html (report).",
        HelpName = "file",
    };

    private readonly Option<string> separator = new("--csv-separator")
    {
        Description = "Between the cells of a .csv: ',' or tab, or ';' with decimal commas. Default ','.",
        HelpName = "character",
    };

    private readonly Option<bool> json = new("--json")
    {
        Description = "Print the JSON plan in place of the summary.",
        Arity = ArgumentArity.Zero,
    };

    public PlanOutput(Command command)
    {
        command.Add(files);
        command.Add(separator);
        command.Add(json);
    }

    public bool WantsJson(ParseResult parsed) => parsed.GetValue(json);

    /// <summary>Refuses, before any time goes into solving, an output that cannot be written or would destroy an input.</summary>
    public void Check(ParseResult parsed, InstanceArguments input)
    {
        Separator(parsed);

        // Overwriting the plan that a run starts from is how one re-plans in place.
        string?[] inputs = [input.Path(parsed), .. SideInputs.Select(input.Values(parsed).GetValueOrDefault)];
        foreach (var path in Paths(parsed))
        {
            PlanWriter.FormatOf(path);
            if (Array.Exists(inputs, other => !string.IsNullOrEmpty(other) && OutputFile.IsSame(path, other)))
            {
                throw new InputException($"{UserText.Printable(path)}: --out would overwrite an input; choose another name.");
            }

            OutputFile.RequireWritable(path);
        }
    }

    /// <summary>Refuses, likewise, a format that the instance does not suit.</summary>
    public void Check(ParseResult parsed, Instance instance)
    {
        if (Paths(parsed).Any(path => PlanWriter.FormatOf(path) == PlanFormat.Gpx))
        {
            GpxWriter.Require(instance);
        }
    }

    /// <summary>Whether any output would show the routes' ways along the streets.</summary>
    public bool WantsLines(ParseResult parsed) => WantsJson(parsed)
        || Paths(parsed).Any(path => PlanWriter.FormatOf(path) is not (PlanFormat.Sol or PlanFormat.Csv or PlanFormat.Xlsx));

    /// <summary>Prints the plan or its summary, and writes the files. One file that fails does not cost the others.</summary>
    public int Write(ParseResult parsed, Plan plan, Instance instance, Plan? unbalanced = null)
    {
        CommandRunner.Warn(plan.Warnings);
        List<string> written = [];
        foreach (var path in Paths(parsed))
        {
            try
            {
                OutputFile.Write(path, stream => PlanWriter.Write(stream, plan, instance, PlanWriter.FormatOf(path), Separator(parsed)));
                written.Add(path);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                Console.Error.WriteLine(UserText.Printable($"error: {path} was not written: {error.Message}"));
            }
        }

        if (WantsJson(parsed))
        {
            using var output = Console.OpenStandardOutput();
            PlanWriter.Write(output, plan, instance, PlanFormat.Json);
        }
        else
        {
            Console.Out.Write(Summary.Of(plan, instance, written, unbalanced));
        }

        return written.Count == Paths(parsed).Length ? ExitCode.Done : ExitCode.Failed;
    }

    public string[] Paths(ParseResult parsed) => parsed.GetValue(files) ?? [];

    private char Separator(ParseResult parsed) =>
        parsed.GetValue(separator) is { } text ? new OptionValue("The option csv-separator", text).Separator() : ',';
}
