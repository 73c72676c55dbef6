using System.CommandLine;
using System.Formats.Tar;
using Cvrp.Testing;

namespace Cvrp.Benchmarks;

/// <summary>The <c>cvrp</c> command of an earlier commit, built from git history in a temporary folder.</summary>
internal sealed class EarlierBuild : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("cvrp-earlier-");

    /// <summary>A flag whose value is for <see cref="FolderOfAsync"/>.</summary>
    public static Option<string> Flag(string name, string purpose) =>
        new(name) { Description = $"{purpose}: a commit, or the folder of a built cvrp.", HelpName = "commit" };

    public async Task<string> FolderOfAsync(string commitOrFolder)
    {
        if (File.Exists(Path.Combine(commitOrFolder, "cvrp.dll")))
        {
            return Path.GetFullPath(commitOrFolder);
        }

        var (archive, source, build) = (Within("source.tar"), scratch.CreateSubdirectory("source").FullName, Within("build"));
        await RunAsync(Repository.Root, "git", "archive", "--output", archive, commitOrFolder);
        await TarFile.ExtractToDirectoryAsync(archive, source, overwriteFiles: false);
        await RunAsync(source, "dotnet", "build", "functions/Cvrp.Cli", "-c", "Release", "-o", build, "--disable-build-servers");
        return build;

        string Within(string name) => Path.Combine(scratch.FullName, name);
    }

    public void Dispose() => scratch.Delete(recursive: true);

    private static async Task RunAsync(string folder, string program, params string[] arguments)
    {
        await using var process = new ChildProcess(new(program, arguments) { WorkingDirectory = folder });
        if (await process.ExitAsync() != 0)
        {
            throw new IOException($"'{program} {arguments[0]}' failed:\n{process.Output}\n{process.Errors}");
        }
    }
}
