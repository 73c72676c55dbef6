using Cvrp.Pipeline.Intake;
using Cvrp.Pipeline.Jobs;
using Microsoft.Extensions.Logging.Abstractions;

namespace Cvrp.Cli;

/// <summary>Plans and changes a made-up day when the server starts, so that the first real change does not wait for the compiler.</summary>
internal static class Rehearsal
{
    private const int Stops = 40;

    public static async Task RunAsync()
    {
        LocalJobs jobs = new(new(), new(), NullLogger<LocalJobs>.Instance);
        Dictionary<string, string> options = new() { ["iterations"] = "50", ["threads"] = "1", ["no-bound"] = "true" };

        // The search is compiled apart for days with times and without.
        foreach (var service in (int[])[0, 1])
        {
            var stops = Enumerable.Range(0, Stops + 2)
                .Select(at => new { id = $"{at}", x = at % 7, y = at / 7, demand = 1, service }).ToArray();
            var day = BinaryData.FromObjectAsJson(new { capacity = 9, depot = new { x = 3, y = -1 }, stops = stops[..Stops] });
            var first = await EndAsync(await jobs.SubmitAsync(new(JobInput.FromContent("day.json", day)) { Options = options }));
            var change = BinaryData.FromObjectAsJson(new { add = stops[Stops..], cancel = (string[])["0"] });
            await EndAsync(await jobs.ChangeAsync(new(first.Id, change)));
        }

        async Task<JobRecord> EndAsync(Submission submission)
        {
            var job = submission.Job;
            while (!job.HasEnded)
            {
                await Task.Delay(20);
                job = (await jobs.FindAsync(job.Id, CancellationToken.None))!;
            }

            return job.Error is null ? job : throw new InvalidOperationException(job.Error.Message);
        }
    }
}
