using Cvrp.Approximation;
using Cvrp.Pipeline.Orchestrators;

namespace Cvrp.Pipeline.Tests;

public sealed class SchedulingTests
{
    private static readonly DateTime Start = new(2030, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    [Theory]
    [InlineData(20, 19, 40)]
    [InlineData(61, 55, 0)]
    [InlineData(500, 10, 20)]
    [InlineData(500, 30, 0)]
    public void Waiting_counts_against_a_minute_until_it_would_leave_less_than_half_for_work(
        double passed, double worked, double left) =>
        Assert.Equal(left, new JobClock(Start, 60, 3600, worked).SecondsLeft(Start.AddSeconds(passed)));

    [Theory]
    [InlineData(1, 9)]
    [InlineData(100, 5)]
    [InlineData(-100, 10)]
    public void An_activity_keeps_from_half_to_all_of_its_ten_seconds_whatever_the_clocks_say(double waited, double left) =>
        Assert.Equal(left, new Budget(Start, 10).SecondsLeft(Start.AddSeconds(waited)));

    [Fact]
    public void No_activity_is_granted_near_ten_minutes_even_without_a_time_limit() =>
        Assert.InRange(new JobClock(Start, null, 86_400, 0).Grant(Start, double.PositiveInfinity).Seconds, 1, 300);

    [Theory]
    [InlineData(1, 0, 4)]
    [InlineData(4, 6, 10)]
    [InlineData(16, 1, 32)]
    [InlineData(8, 60, 2)]
    [InlineData(1, 200, 1)]
    public void Waves_grow_or_shrink_toward_fifteen_seconds(int portions, double seconds, int next) =>
        Assert.Equal(next, new Wave(new([]), 2, 0) { Further = portions - 1 }.PortionsAfter(seconds));

    [Fact]
    public void The_lanes_of_the_waves_hold_every_guess_once_and_none_is_idle()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 60; trial++)
        {
            var outline = new PaperOutline([Grid(), Grid()]);
            var threads = random.Next(1, 9);
            List<Wave> waves = [];
            for (var wave = new Wave(outline, threads, 0); wave.Lanes() > 0;)
            {
                waves.Add(wave);
                wave = wave with { Index = wave.End(), Further = wave.PortionsAfter(100 * Seconds()) - 1 };
            }

            var lanes = waves.SelectMany(wave =>
                Enumerable.Range(0, wave.Lanes()).Select(lane => wave.RangesOf(new(lane, wave.Lanes())).ToList())).ToList();

            var guesses = lanes.SelectMany(lane => lane)
                .SelectMany(range => Enumerable.Range(range.Start, range.Count).Select(guess => (range.Grid, guess)));
            Assert.Equal(
                outline.Grids.SelectMany((grid, index) => Enumerable.Range(0, grid.Guesses).Select(guess => (index, guess))),
                guesses.Order());
            Assert.All(lanes, Assert.NotEmpty);
            Assert.All(waves, wave => Assert.InRange(wave.Lanes(), 1, threads));
            Assert.Equal(1, waves[^1].Done());
        }

        GridOutline Grid() => new(new(1, 3), 2, random.Next(1, 200), random.Next(1, 50), 100, true, Seconds(), Seconds());

        double Seconds() => Math.Pow(10, (6 * random.NextDouble()) - 5);
    }
}
