using System.Text.Json;
using Cvrp.Pipeline.Activities;
using Cvrp.Pipeline.Orchestrators;

namespace Cvrp.Pipeline.Tests;

public sealed class BoundRelayTests(Emulator emulator)
{
    private readonly DirectHost host = new(emulator.NewAccount());

    // The bound's activities get two seconds and one here, in place of four minutes.
    [Fact]
    public async Task A_bound_whose_activity_runs_out_of_time_goes_on_in_the_next()
    {
        var id = await host.UploadAsync(Sample.Large.File, "time_limit=3000", "target_gap=0", "algorithm=itp", "threads=1");
        var (steps, isInside) = (new List<SearchPosition>(), false);
        host.Around = async (name, run) =>
        {
            if (name != nameof(BoundActivity) || isInside)
            {
                return await run();
            }

            isInside = true;
            BoundInput input = new(id, new(DateTime.UtcNow, 2 - steps.Count)) { Part = steps.Count, HasMoreTime = steps.Count == 0 };
            var answer = await host.AttemptAsync(name, JsonSerializer.Serialize(input), id);
            steps.Add(JsonSerializer.Deserialize<Step<SearchPosition>>(answer)!.Result!);
            isInside = false;
            if (steps.Count == 2)
            {
                await host.Jobs.CancelAsync(id);
            }

            return answer;
        };

        var job = await host.RunAsync(id);

        Assert.Equal([true, false], steps.Select(step => step.IsBoundRunning));
        Assert.InRange(job.LowerBound!.Value, steps[0].Standing.Bound!.Value, job.Cost!.Value);
    }

    [Theory]
    [InlineData("threads=1", "rounding=nearest", false)]
    [InlineData("threads=2", "rounding=none", true)]
    public async Task A_job_ends_with_the_optimum_that_the_bound_finds(string threads, string rounding, bool needsTolerance)
    {
        var job = await host.SolveAsync(Sample.Small.File, "time_limit=3000", "algorithm=itp", threads, rounding)
            .WaitAsync(TimeSpan.FromMinutes(3));

        Assert.Equal((0, needsTolerance), (job.Gap!.Value, job.BoundMethod == "exhaustive"));
        Assert.InRange(job.LowerBound!.Value, job.Cost!.Value * (1 - 1e-8), job.Cost.Value);
    }
}
