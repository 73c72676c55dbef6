namespace Cvrp.Cli;

/// <summary>Says on standard error how far a long fetch of roads has come. A short one says nothing.</summary>
internal sealed class FetchProgress
{
    private double lastShown = Deadline.Now;

    public void Show(long done, long all)
    {
        // On a terminal the cursor goes back, so that whatever comes next overwrites the line.
        if (Deadline.Now - lastShown > (ProgressDisplay.IsWanted ? 0.2 : 5))
        {
            lastShown = Deadline.Now;
            var line = $"roads: {100 * done / all}% of {all} cells";
            Console.Error.Write(ProgressDisplay.IsWanted ? $"{line}\r" : line + Environment.NewLine);
        }
    }
}
