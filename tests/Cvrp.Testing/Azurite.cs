using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;

namespace Cvrp.Testing;

/// <summary>An Azure Storage emulator of the caller's own, on free loopback ports. The first use installs it with npm.</summary>
internal sealed class Azurite : IAsyncDisposable
{
    private const int Accounts = 128;
    private static readonly string Home = Path.Combine(Repository.Root, "infra", "local");

    private readonly string key = Convert.ToBase64String(RandomNumberGenerator.GetBytes(32));
    private readonly DirectoryInfo? data;
    private readonly string[] nodeOptions;
    private int[] ports = [];
    private int accountsUsed;
    private ChildProcess? process;

    private Azurite(bool keepsData, string[] nodeOptions) =>
        (data, this.nodeOptions) = (keepsData ? Directory.CreateTempSubdirectory("cvrp-azurite-") : null, nodeOptions);

    /// <param name="keepsData">Whether the data is on disk, and so survives <see cref="StopAsync"/>.</param>
    /// <param name="nodeOptions">For Node.js, which runs it.</param>
    public static async Task<Azurite> StartAsync(bool keepsData = false, params string[] nodeOptions)
    {
        await InstallAsync();
        var azurite = new Azurite(keepsData, nodeOptions);

        // Another process may take a port between our look and Azurite's bind.
        for (var attempt = 1; ; attempt++)
        {
            azurite.ports = FreePorts(3);
            try
            {
                await azurite.ResumeAsync();
                return azurite;
            }
            catch (IOException) when (attempt < 3)
            {
            }
        }
    }

    /// <summary>An empty storage account, so that tests can share one emulator.</summary>
    public TestAccount NewAccount()
    {
        var number = Interlocked.Increment(ref accountsUsed);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(number, Accounts);
        var name = $"account{number}";
        return new(
            $"DefaultEndpointsProtocol=http;AccountName={name};AccountKey={key};BlobEndpoint=http://127.0.0.1:{ports[0]}/{name};"
            + $"QueueEndpoint=http://127.0.0.1:{ports[1]}/{name};TableEndpoint=http://127.0.0.1:{ports[2]}/{name}");
    }

    public async Task StopAsync()
    {
        await process!.ExitAsync();
        await process.DisposeAsync();
        process = null;
    }

    /// <summary>Starts again after <see cref="StopAsync"/>, on the same ports.</summary>
    public async Task ResumeAsync()
    {
        string[] storage = data is null ? ["--inMemoryPersistence"] : ["--location", data.FullName];
        string[] arguments =
            [.. nodeOptions, "azurite.js", "--blobPort", $"{ports[0]}", "--queuePort", $"{ports[1]}", "--tablePort", $"{ports[2]}"];
        var accounts = string.Join(';', Enumerable.Range(1, Accounts).Select(number => $"account{number}:{key}"));
        process = new(
            new("node", [.. arguments, .. storage]) { WorkingDirectory = Home, Environment = { ["AZURITE_ACCOUNTS"] = accounts } });
        if (!await process.PrintsAsync("Table service is successfully listening"))
        {
            throw new IOException($"Azurite did not start: {process.Errors}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (process is not null)
        {
            await process.DisposeAsync();
        }

        data?.Delete(recursive: true);
    }

    private static async Task InstallAsync()
    {
        // Test projects run side by side, and only one may install.
        await using var turn = await Eventually.GetAsync("another process to install Azurite", () => Task.FromResult(TryLock()));
        var wanted = await File.ReadAllTextAsync(Path.Combine(Home, "package-lock.json"));
        var installed = Path.Combine(Home, "node_modules", "installed-lock.json");
        if (File.Exists(installed) && await File.ReadAllTextAsync(installed) == wanted)
        {
            return;
        }

        var (program, arguments) = OperatingSystem.IsWindows() ? ("cmd", "/c npm ci") : ("npm", "ci");
        await using var npm = new ChildProcess(new(program, arguments) { WorkingDirectory = Home });
        if (await npm.ExitAsync() != 0)
        {
            throw new IOException($"'npm ci' failed in {Home}: {npm.Errors}");
        }

        await File.WriteAllTextAsync(installed, wanted);
    }

    private static FileStream? TryLock()
    {
        try
        {
            return new(Path.Combine(Home, ".install-lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException)
        {
            return null;
        }
    }

    private static int[] FreePorts(int count)
    {
        var listeners = Enumerable.Range(0, count).Select(_ => new TcpListener(IPAddress.Loopback, 0)).ToList();
        listeners.ForEach(listener => listener.Start());
        int[] free = [.. listeners.Select(listener => ((IPEndPoint)listener.LocalEndpoint).Port)];
        listeners.ForEach(listener => listener.Dispose());
        return free;
    }
}
