using System.Text;
using ClosedXML.Excel;

namespace Cvrp.Formats.Tests;

/// <summary>Files made from text, and the short ways to read and write them.</summary>
internal static class Files
{
    public static ReadOptions Ten { get; } = new() { Capacity = 10 };

    public static InputFile Of(string text, string name = "input") => new(name, Encoding.UTF8.GetBytes(text));

    public static string Sample(string name) => Path.Join(AppContext.BaseDirectory, "samples", name);

    public static Instance Read(string text, ReadOptions? options = null) => InstanceReader.Read(Of(text), options);

    /// <summary>Reads a file that must give no warning.</summary>
    public static Instance Clean(string text, ReadOptions? options = null)
    {
        var instance = Read(text, options ?? Ten);
        Assert.Empty(instance.Warnings);
        return instance;
    }

    public static ReadOptions Naming(string columns) => Ten with { Columns = new OptionValue("", columns).Pairs() };

    /// <summary>A depot and the stops kiln and weir, with further columns: each a header, and then its two cells as "a|b".</summary>
    public static string Table(params string[] columns)
    {
        string[] rows = ["id;x;y", "depot;0;0", "kiln;3;4", "weir;-6;8"];
        foreach (var column in columns.Chunk(2))
        {
            rows = [.. rows.Zip([column[0], "", .. column[1].Split('|')], (row, cell) => $"{row};{cell}")];
        }

        return string.Join('\n', rows);
    }

    public static decimal[] Demands(Instance instance) => [.. instance.Stops.Select(stop => stop.Demand)];

    public static string Refusal(string text, ReadOptions? options = null) => Refusal(Of(text), options);

    public static string Refusal(InputFile file, ReadOptions? options = null) =>
        Assert.Throws<InputException>(() => InstanceReader.Read(file, options)).Message;

    /// <summary>All that the solver sees of the stops, for comparing two readings.</summary>
    public static string Describe(Instance instance) => string.Join(
        " | ", instance.Stops.Prepend(instance.Depot).Select(
            stop => $"{stop.Id} {Figures.Amount(stop.Demand)} {stop.Location?.X} {stop.Location?.Y}"));

    public static string Matrix(Instance instance) => string.Join(" | ", Enumerable.Range(0, instance.Distances.Count)
        .Select(from => string.Join(' ', Enumerable.Range(0, instance.Distances.Count).Select(to => instance.Distances[from, to]))));

    public static Plan PlanOf(Instance instance, params string[][] routes)
    {
        var result = PlanChecker.Check(instance, routes);
        Assert.Empty(result.Faults);
        return new() { Name = instance.Name, Cost = result.Cost, Routes = result.Routes };
    }

    public static Plan Solved(Instance instance, SolveOptions? options = null) => Solver.Solve(
        instance, (options ?? new()) with { Iterations = 500, Threads = 1, Bound = false }, null, TestContext.Current.CancellationToken);

    public static string Written(Plan plan, Instance instance, PlanFormat format)
    {
        using MemoryStream stream = new();
        PlanWriter.Write(stream, plan, instance, format);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    /// <summary>A workbook from another library than the one that reads it.</summary>
    public static InputFile Workbook(Action<XLWorkbook> fill)
    {
        using XLWorkbook workbook = new();
        using MemoryStream stream = new();
        fill(workbook);
        workbook.SaveAs(stream);
        return new("book.xlsx", stream.ToArray());
    }

    public static IXLWorksheet Sheet(this XLWorkbook workbook, string name, params object?[][] rows)
    {
        var sheet = workbook.AddWorksheet(name);
        sheet.Cell(1, 1).InsertData(rows);
        return sheet;
    }
}
