using System.Globalization;
using System.Text;

namespace Cvrp.Formats.Tests;

public class NumberSpellingTests
{
    [Theory]
    [InlineData("1.250.000", 1_250_000)]
    [InlineData("1,250,000.5", 1_250_000.5)]
    [InlineData("1.250,5", 1250.5)]
    [InlineData("1'250.5", 1250.5)]
    [InlineData("12,50,000", 1_250_000)]
    [InlineData("0,125", 0.125)]
    [InlineData("1250,125", 1250.125)]
    [InlineData("−2,5", -2.5)]
    [InlineData("1,5E+03", 1500)]
    public void A_number_that_can_mean_only_one_thing_needs_no_mark(string text, double expected)
    {
        Assert.Null(NumberSpelling.Read(text, DecimalMarks.None, out double value));
        Assert.Equal(expected, value);
    }

    [Theory]
    [InlineData("1,2,3")]
    [InlineData("1.2.3")]
    [InlineData("1.2,3")]
    [InlineData("12 5")]
    [InlineData("2 kg")]
    [InlineData("")]
    public void What_only_looks_like_a_number_is_refused(string text) =>
        Assert.Equal("is not a number", NumberSpelling.Read(text, DecimalMarks.Point, out double _));

    [Fact]
    public void The_quick_way_equals_the_frameworks_parser()
    {
        Random random = new(1);
        for (var trial = 0; trial < 20_000; trial++)
        {
            var digits = random.GetString("0123456789", random.Next(2, 15));
            var text = trial % 4 == 0 ? digits : digits.Insert(random.Next(digits.Length), ".");

            Assert.True(NumberSpelling.TryReadPlain(Encoding.ASCII.GetBytes(text), out var value), text);
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
        }
    }

    [Fact]
    public void What_is_proved_is_never_rounded_in_the_plans_favour()
    {
        Assert.Equal(["0.00%", "0.01%", "2.00%", "2.01%"], new[] { 0, 1e-15, 0.02, 0.020001 }.Select(Figures.Gap));
        Assert.Equal("99.999", Figures.Bound(99.9999));
        Assert.Equal("3.16", Figures.Ratio(3.1591));
    }
}
