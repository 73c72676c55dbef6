using Cvrp.Formats;
using Spectre.Console;

namespace Cvrp.Cli;

/// <summary>A live line on standard error, which is gone when the run ends.</summary>
internal sealed class ProgressDisplay : IProgress<SolveProgress>
{
    private const int RefreshMilliseconds = 100;

    private volatile SolveProgress latest = new("starting", 0, null, null);

    public static bool IsWanted => !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    /// <summary>The solver starts first and never waits for the terminal.</summary>
    public static async Task<T> WhileAsync<T>(Func<IProgress<SolveProgress>, T> solve)
    {
        ProgressDisplay display = new();
        var run = Task.Factory.StartNew(
            () => solve(display), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        display.ShowUntil(run);
        return await run;
    }

    public void Report(SolveProgress value) => latest = value;

    private static string Describe(SolveProgress now) => now switch
    {
        { Cost: { } cost and > 0, LowerBound: { } bound } =>
            $"{now.Stage}: cost {Figures.Cost(cost)}, gap ≤ {Figures.Gap(Math.Max(0, cost - bound) / cost)}",
        { Cost: { } cost } => $"{now.Stage}: cost {Figures.Cost(cost)}",
        _ => now.Stage,
    };

    private void ShowUntil(Task run)
    {
        // Spectre would take the display for unwanted when only standard output is redirected.
        var terminal = AnsiConsole.Create(
            new() { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes });
        terminal.Progress().AutoClear(true).AutoRefresh(false)
            .Columns(new ProgressBarColumn { Width = 24 }, new PercentageColumn(), new TaskDescriptionColumn())
            .Start(context =>
            {
                var line = context.AddTask(latest.Stage, maxValue: 1);
                while (Task.WaitAny([run], RefreshMilliseconds) < 0)
                {
                    (line.Value, line.Description) = (latest.Done, Markup.Escape(Describe(latest)));
                    context.Refresh();
                }
            });
    }
}
