using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Cvrp.Testing;

/// <summary>A process that a test started, with what it has printed. Disposing it kills it.</summary>
internal sealed class ChildProcess : IAsyncDisposable
{
    private readonly Process process;
    private readonly PosixSignalRegistration termination;
    private readonly ConcurrentQueue<string> output = new();
    private readonly ConcurrentQueue<string> errors = new();

    public ChildProcess(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        process = new() { StartInfo = start };
        process.OutputDataReceived += (_, line) => output.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => errors.Enqueue(line.Data ?? "");
        process.Start();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();

        // A run that is terminated disposes nothing.
        termination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => process.Kill());
    }

    public int Id => process.Id;

    public string Output => string.Join('\n', output);

    public string Errors => string.Join('\n', errors);

    /// <summary>False if the process ended without printing the text.</summary>
    public async Task<bool> PrintsAsync(string text)
    {
        await Eventually.TrueAsync(
            $"'{text}' from {process.StartInfo.FileName}", () => Task.FromResult(Printed() || process.HasExited));
        return Printed();

        bool Printed() => output.Concat(errors).Any(line => line.Contains(text, StringComparison.Ordinal));
    }

    /// <summary>Closes the process's input and waits for its exit code.</summary>
    public async Task<int> ExitAsync()
    {
        process.StandardInput.Close();
        await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(10));
        return process.ExitCode;
    }

    /// <summary>Ends the process without warning, as <c>kill -9</c> does.</summary>
    public async Task KillAsync()
    {
        process.Kill();
        await process.WaitForExitAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        termination.Dispose();
        process.Dispose();
    }
}
