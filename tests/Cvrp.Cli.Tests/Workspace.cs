using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace Cvrp.Cli.Tests;

/// <summary>What a run of <c>cvrp</c> left behind.</summary>
public sealed record Outcome(int Code, string Output, string Errors)
{
    /// <summary>Standard output of a successful run, which must be JSON and nothing else.</summary>
    public JsonElement Json => Code == 0 ? JsonElement.Parse(Output) : throw new InvalidOperationException($"Exit {Code}: {Errors}");

    public void AssertFailed(int code, string message)
    {
        Assert.Contains(message, Errors);
        Assert.DoesNotContain("   at ", Errors);
        Assert.Equal(code, Code);
    }
}

/// <summary>A scratch folder in which a test runs the real program.</summary>
public abstract class Workspace : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("cvrp-");

    protected IEnumerable<string> FileNames => folder.GetFiles().Select(file => file.Name).Order();

    public void Dispose()
    {
        folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static async Task<Outcome> OutcomeAsync(Process process)
    {
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        using CancellationTokenSource patience = new(TimeSpan.FromMinutes(5));
        using var stop = patience.Token.Register(process.Kill);
        await process.WaitForExitAsync();
        return new(process.ExitCode, await output, await errors);
    }

    protected void Write(string name, string text) => File.WriteAllText(Path.Join(folder.FullName, name), text);

    protected string Read(string name) => File.ReadAllText(Path.Join(folder.FullName, name));

    protected async Task<Outcome> RunAsync(string arguments, string input = "")
    {
        using var process = Start(arguments);
        await process.StandardInput.WriteAsync(input);
        process.StandardInput.Close();
        return await OutcomeAsync(process);
    }

    /// <summary>An argument that starts with samples/ names one of the project's samples.</summary>
    protected Process Start(string arguments)
    {
        var words = arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(
                word => word.StartsWith("samples/", StringComparison.Ordinal) ? Path.Join(AppContext.BaseDirectory, word) : word);
        return Process.Start(new ProcessStartInfo("dotnet", [Path.Join(AppContext.BaseDirectory, "cvrp.dll"), .. words])
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        })!;
    }
}
