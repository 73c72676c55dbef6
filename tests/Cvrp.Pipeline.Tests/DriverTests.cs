using System.Text.RegularExpressions;
using Cvrp.Formats;
using Cvrp.Pipeline.Activities;
using Cvrp.Pipeline.Intake;

namespace Cvrp.Pipeline.Tests;

public sealed class DriverTests(Emulator emulator)
{
    private readonly DirectHost host = new(emulator.NewAccount());

    [Theory]
    [InlineData(30, "iterations=2000", "threads=1", "seed=7", "no_bound=true")]
    [InlineData(250, "iterations=100000", "threads=3", "seed=2")]
    [InlineData(60, "no_improve=true", "threads=2", "no_bound=true", "algorithm=relative-greedy")]
    public async Task Seed_iterations_and_threads_give_the_same_routes_as_the_embedded_solver(int stops, params string[] options)
    {
        var sample = new Sample(stops);

        var job = await host.SolveAsync(sample.File, options);

        var (plan, embedded) = (await sample.OnlyResultAsync(host.Account, job.Id), sample.SolveEmbedded(options));
        Assert.Equal(Sample.RoutesOf(embedded), Sample.RoutesOf(plan));
        Assert.Equal(embedded.Guarantee, plan.Guarantee);
        Assert.Equivalent(embedded.Candidates, plan.Candidates, strict: true);
    }

    [Theory]
    [InlineData("rounding=tenths")]
    [InlineData("balance=0.5")]
    [InlineData("start_from=inputs/earlier.json", "move_cost=5", "now=150")]
    public async Task Under_rules_both_drivers_give_the_same_vehicles_the_same_routes(params string[] rules)
    {
        var random = new Random(3);
        var stops = Enumerable.Range(1, 40).Select(id => (Id: id, Opens: random.Next(80, 600))).Select(stop =>
            $"{stop.Id} {random.Next(100)} {random.Next(100)} {random.Next(1, 30)} {stop.Opens} {stop.Opens + 120} 10\n");
        var file = new BinaryData(
            "day\n\nVEHICLE\nNUMBER CAPACITY\n15 100\n\nCUSTOMER\nCUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME\n\n"
            + $"0 50 50 0 0 1000 0\n{string.Concat(stops)}");
        var day = InstanceReader.Read(file.ToStream(), "day.txt");
        var earlier = JobOutcome.Write(Solver.Solve(day, new() { Iterations = 5, Threads = 1, Bound = false }), day, PlanFormat.Json);
        await host.Jobs.CreateContainersAsync();
        await host.Account.Blob("inputs/earlier.json").UploadAsync(new BinaryData(earlier));
        string[] options = [.. rules, "iterations=600", "threads=2", "seed=4", "no_bound=true"];

        var request = new JobRequest(JobInput.FromContent("day.txt", file)) { Options = TestAccount.Pairs(options) };
        var job = await host.RunAsync((await host.Intake.SubmitAsync(request, host)).Job.Id);

        var (instance, solving) = RunOptions.Parse(TestAccount.Pairs(options)).Load(new("day.txt", file), name => new(name, earlier));
        var (plan, embedded) = (PlanReader.Read((await host.Jobs.ReadPlanAsync(job))!.ToStream(), "plan"), Solver.Solve(instance, solving));
        Assert.Equal(Sample.RoutesOf(embedded), Sample.RoutesOf(plan));
        Assert.Equal(
            embedded.Routes.Select(route => (route.Vehicle, route.Times!.End)),
            plan.Routes.Select(route => (route.Vehicle, route.Times!.End)));
    }

    [Fact]
    public async Task An_enumeration_in_many_waves_finds_what_the_embedded_solver_does()
    {
        string[] options = ["epsilon=1/20", "threads=3", "no_improve=true", "no_bound=true"];

        // Estimates this long spread the guesses, and their copies, over all lanes of several waves.
        host.Around = async (_, run) => Regex.Replace(await run(), "(\"SecondsPer(Guess|Copy)\"):[^,}]+", "$1:0.6");
        var job = await host.SolveAsync(Sample.Small.File, options);

        var (plan, embedded) = (await Sample.Small.OnlyResultAsync(host.Account, job.Id), Sample.Small.SolveEmbedded(options));
        Assert.Equal(Sample.RoutesOf(embedded), Sample.RoutesOf(plan));
        Assert.Equivalent(embedded.Candidates, plan.Candidates, strict: true);
        Assert.InRange(host.Attempts.Count(name => name == nameof(GuessActivity)), 7, 200);
        Assert.InRange(host.Attempts.Count(name => name == nameof(CopyActivity)), 4, 200);
    }

    [Fact]
    public async Task A_tiny_job_is_proved_optimal_in_one_activity()
    {
        var job = await host.SolveAsync(Sample.Tiny.File);

        Assert.Equal(0, (await Sample.Tiny.OnlyResultAsync(host.Account, job.Id)).Gap);
        Assert.Equal([nameof(PrepareActivity)], host.Attempts);
    }

    [Fact]
    public async Task Each_slice_is_an_activity_and_each_round_leaves_a_plan_to_fetch()
    {
        var id = await host.UploadAsync(Sample.Large.File, "iterations=50000", "threads=2", "no_bound=true", "algorithm=itp");
        var costs = new SortedDictionary<int, double>();
        host.Around = async (_, run) =>
        {
            var output = await run();
            var job = (await host.Jobs.FindAsync(id))!;
            var plan = Sample.Large.Checked(await host.Jobs.ReadPlanAsync(job));
            Assert.Equal(job.Cost, plan.Cost);
            lock (costs)
            {
                costs[job.Rounds] = plan.Cost;
            }

            return output;
        };

        var ended = await host.RunAsync(id);

        Assert.True(ended.Rounds > 1);
        Assert.Equal(2 * ended.Rounds, host.Attempts.Count(name => name == nameof(SliceActivity)));
        Assert.Equal(Enumerable.Range(0, ended.Rounds + 1), costs.Keys);
        Assert.Equal(costs.Values.OrderDescending(), costs.Values);
        Assert.True(ended.Cost < costs[0]);
    }

    [Fact]
    public async Task The_record_of_a_running_job_counts_the_full_loads_of_split_demands_as_its_plan_does()
    {
        // So many full loads that the solver leaves most of them out.
        var id = await host.UploadAsync(
            Sample.Small.File, "capacity=0.5", "split_oversized=true", "no_improve=true", "threads=1", "time_limit=2");
        JobRecord? running = null;
        host.Around = async (name, run) =>
        {
            running = name == nameof(PublishActivity) ? await host.Jobs.FindAsync(id) : running;
            return await run();
        };

        var job = await host.RunAsync(id);

        Assert.NotNull(running!.SolverCost);
        Assert.Equal((job.Cost, job.LowerBound), (running.Cost, running.LowerBound));
    }

    [Fact]
    public async Task A_proved_target_gap_ends_the_search_and_the_bound_long_before_the_time_limit()
    {
        var id = await host.UploadAsync(Sample.Large.File, "time_limit=3000", "target_gap=30%", "algorithm=itp");

        await host.RunAsync(id).WaitAsync(TimeSpan.FromMinutes(3));

        Assert.InRange((await Sample.Large.OnlyResultAsync(host.Account, id)).Gap!.Value, 0, 0.3);
        Assert.Contains(nameof(BoundActivity), host.Attempts);
    }

    [Fact]
    public async Task Cancelling_stops_the_running_activities_and_keeps_the_best_plan_so_far()
    {
        var id = await host.UploadAsync(Sample.Large.File, "time_limit=3000", "target_gap=0", "algorithm=itp");
        var running = host.RunAsync(id);
        await Eventually.TrueAsync("the search", () => Task.FromResult(host.Attempts.Contains(nameof(SliceActivity))));

        var before = await host.Jobs.CancelAsync(id);
        var job = await running.WaitAsync(TimeSpan.FromMinutes(3));

        var plan = Sample.Large.Checked(await host.Jobs.ReadPlanAsync(job));
        Assert.Equal(JobState.Cancelled, Assert.Single(host.Events).State);
        Assert.True(plan.Cost <= before!.Cost);
        Assert.Contains(plan.Warnings, warning => warning.Contains("cancelled", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_job_that_is_cancelled_in_the_queue_ends_without_a_plan_and_an_ended_job_stays_as_it_is()
    {
        var queued = await host.UploadAsync(Sample.Small.File);
        await host.Jobs.CancelAsync(queued);
        var cancelled = await host.RunAsync(queued);
        var ended = await host.Jobs.CancelAsync((await host.SolveAsync(Sample.Tiny.File)).Id);

        Assert.Equal((JobState.Cancelled, JobErrorKind.Cancelled, null), (cancelled.State, cancelled.Error!.Kind, cancelled.Plan));
        Assert.Equal((JobState.Completed, false), (ended!.State, ended.CancelRequested));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    public async Task A_job_whose_time_limit_passes_in_the_queues_or_in_its_preparation_still_gets_its_search(int preparation)
    {
        var sample = new Sample(80);

        // The clock of a job that was prepared in so many seconds, and has waited ever since.
        host.Around = async (_, run) => Regex.Replace(
            await run(), "\"Started\":[^,]+(.*\"Worked\"):[^,}]+", $"\"Started\":\"2000-01-01T00:00:00Z\"$1:{preparation}");
        var job = await host.SolveAsync(sample.File, "time_limit=4", "threads=1", "no_bound=true", "algorithm=itp");

        var plan = sample.Checked(await host.Jobs.ReadPlanAsync(job));
        Assert.True(plan.Cost < plan.Candidates.Single().Cost);
    }

    [Fact]
    public async Task A_job_without_a_time_limit_ends_at_the_operators_and_says_so()
    {
        var capped = new DirectHost(host.Account, new() { MaxSeconds = 1 });

        var job = await capped.SolveAsync(Sample.Small.File, "iterations=1000000000000", "threads=1", "no_bound=true");

        var plan = await Sample.Small.OnlyResultAsync(host.Account, job.Id);
        Assert.Contains(plan.Warnings, warning => warning.Contains("Cvrp__MaxSeconds", StringComparison.Ordinal));
    }
}
