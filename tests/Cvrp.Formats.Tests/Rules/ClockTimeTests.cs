using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

/// <summary>Times as people and spreadsheets write them.</summary>
public class ClockTimeTests
{
    private static readonly ReadOptions Driving = Ten with { Speed = 40 };

    [Theory]
    [InlineData("8:30", "17:00")]
    [InlineData("08:30:00", "17:00:00")]
    [InlineData("8.30", "17.00")]
    [InlineData("8,30", "17")]
    [InlineData("8h30", "17h")]
    [InlineData("8 h 30", "17 h")]
    [InlineData("8.30 Uhr", "17 Uhr")]
    [InlineData("8:30 AM", "5 PM")]
    [InlineData("8:30\u202fa.m.", "5:00pm")]
    [InlineData("０８：３０", "１７：００")]
    [InlineData("0830", "1700")]
    [InlineData("830", "1700")]
    [InlineData("8.5", "17")]
    [InlineData("0.354166666666667", "0.708333333333333")]
    [InlineData("0,354167", "0,708333")]
    [InlineData("47911.3541666667", "47911.7083333333")]
    [InlineData("30600", "61200")]
    [InlineData("2031-03-04 08:30", "2031-03-04 17:00")]
    [InlineData("2031-03-04T08:30:00+01:00", "2031-03-04T16:00:00.000Z")]
    [InlineData("04.03.2031 08:30", "17:00")]
    [InlineData("3/14/2031 8:30 AM", "3/14/2031 5:00 PM")]
    [InlineData("4 Mar 2031 08:30", "4 Mar 2031 17:00")]
    public void Each_spelling_gives_the_same_window(string opens, string closes) =>
        Assert.Equal("08:30-17:00 | ", Rules.Windows(Read(Table("Weight", "7|2", "Opens", $"{opens}|", "Closes", $"{closes}|"), Driving)));

    [Theory]
    [InlineData("08:00-12:00; 14:00-17:00", "08:00-12:00 14:00-17:00")]
    [InlineData("14:00 – 17:00, 8:00 – 12:00", "08:00-12:00 14:00-17:00")]
    [InlineData("8-12,14-17", "08:00-12:00 14:00-17:00")]
    [InlineData("8-12 / 14-17", "08:00-12:00 14:00-17:00")]
    [InlineData("von 8 bis 12 und von 14 bis 17 Uhr", "08:00-12:00 14:00-17:00")]
    [InlineData("de 8 a 12", "08:00-12:00")]
    [InlineData("between 9 and 11 am", "09:00-11:00")]
    [InlineData("1-5pm", "13:00-17:00")]
    [InlineData("9-5pm", "09:00-17:00")]
    [InlineData("9am to noon", "09:00-12:00")]
    [InlineData("before 10:00", "00:00-10:00")]
    [InlineData("after 2pm", "14:00-")]
    [InlineData("before 9:00 or after 15:00", "00:00-09:00 15:00-")]
    [InlineData("08:00-12:00; 11:00-13:00", "08:00-13:00")]
    [InlineData("18:00-00:00", "18:00-24:00")]
    [InlineData("22:00-02:00", "22:00-26:00")]
    [InlineData("16:00-09:00 +1", "16:00-33:00")]
    [InlineData("2031-03-04 22:00 - 2031-03-05 02:00", "22:00-26:00")]
    [InlineData("2031-03-04 08:00-12:00", "08:00-12:00")]
    [InlineData("[('08:00', '12:00')]", "08:00-12:00")]
    [InlineData("480-720", "08:00-12:00")]
    [InlineData("any", "")]
    public void One_cell_holds_whole_windows(string cell, string expected) => Assert.Equal(
        $"{expected} | 06:00-07:00", Rules.Windows(Read(Table("Weight", "7|2", "Window", $"\"{cell}\"|6:00-7:00"), Driving)));

    [Theory]
    [InlineData("12:00-08:00", "line 3: the window from '12:00' to '08:00' ends before it starts")]
    [InlineData("17:00-08:00", "write '08:00 +1'")]
    [InlineData("9-5", "ends before it starts")]
    [InlineData("8:75-12:00", "line 3: the time '8:75' is no time")]
    [InlineData("13 pm-14:00", "is no time")]
    [InlineData("8.30-12.75", "more than 59 minutes")]
    [InlineData("600-720", "add --time-unit minutes")]
    [InlineData("2031-02-30 08:00-12:00", "a date that does not exist")]
    [InlineData("Mon-Fri 8-17", "cannot be read")]
    [InlineData("10:00", "has only one time")]
    public void A_window_that_cannot_be_meant_names_its_row(string cell, string expected) =>
        Assert.Contains(expected, Refusal(Table("Weight", "7|2", "Window", $"{cell}|6:00-7:00"), Driving));

    [Theory]
    [InlineData("Service", "90")]
    [InlineData("Service", "1:30")]
    [InlineData("Service", "01:30:00")]
    [InlineData("Service", "90 min")]
    [InlineData("Service", "1h30")]
    [InlineData("Service", "1 h 30 min")]
    [InlineData("Service", "1,5 h")]
    [InlineData("Service time", "PT1H30M")]
    [InlineData("Service", "0.0625")]
    [InlineData("Service (h)", "1.5")]
    [InlineData("Service seconds", "5400")]
    public void A_length_of_time_is_minutes_unless_it_says_otherwise(string header, string cell) =>
        Assert.Equal(5400, Read(Table("Weight", "7|2", header, $"{cell}|"), Driving).Stops[0].Service);

    [Fact]
    public void A_workbook_holds_times_as_parts_of_a_day()
    {
        var file = Files.Workbook(book =>
        {
            var sheet = book.Sheet(
                "Stops",
                ["id", "x", "y", "load", "Opens", "Closes", "Service"],
                ["depot", 0, 0, 0],
                ["kiln", 3, 4, 7, TimeSpan.FromHours(8.5), TimeSpan.FromHours(25), TimeSpan.FromSeconds(90)],
                ["weir", 6, 8, 2, 0.354166666, 1.0, 10]);
            sheet.Range("E4:F4").Style.NumberFormat.Format = "h:mm AM/PM";
        });

        var instance = InstanceReader.Read(file, Driving);

        Assert.Equal("08:30-25:00 | 08:30-24:00", Rules.Windows(instance));
        Assert.Equal([90, 600], instance.Stops.Select(stop => stop.Service));
    }

    [Fact]
    public void On_a_night_shift_the_small_hours_come_last()
    {
        var stops = Table("Weight", "7|2", "Window", "01:00-02:00|before 23:30").Replace("depot;0;0;;", "depot;0;0;;00:00-23:59");
        var instance = Clean(stops,
            new() { Fleet = Of("Vehicle,Capacity,Speed,Shift,Break,Break window\nowl,10,40,22:00-06:00,30,00:00-03:00") });

        var route = Assert.Single(Solved(instance).Routes);

        Assert.Equal("25:00-26:00 | 00:00-23:30", Rules.Windows(instance));
        Assert.Equal("24:00-27:00", Rules.Windows(instance, instance.Kinds[0].Breaks[0].Windows));
        Assert.Equal(["weir", "kiln"], route.Stops);
    }

    [Fact]
    public void A_time_in_the_thousands_follows_the_other_numbers() =>
        Assert.Equal("0-1250 | 0-60", Rules.Windows(Clean(Table("Weight", "7,5|2", "Due time", "1.250|60"))));

    [Theory]
    [InlineData("now=23:30", 23.5 * 3600)]
    [InlineData("now=1 am", 25.0 * 3600)]
    [InlineData("balance=36/h", null)]
    public void Options_take_clock_times_too(string option, double? now)
    {
        var given = RunOptions.Parse([new(option.Split('=')[0], option.Split('=')[1]), new("fleet", "f"), new("service-time", "5")]);

        var (instance, options) = given.Load(Of(Table("Weight", "7|2")), _ => Of("Vehicle,Capacity,Speed,Shift\nowl,9,40,22:00-06:00"));

        Assert.Equal((now, now is null ? 0.01 : 0, 300), (options.Now, options.Balance, instance.Stops[0].Service));
    }

    [Fact]
    public void Dates_count_from_the_first_day() => Assert.Equal(
        "08:00- | 32:00-", Rules.Windows(Read(Table("Weight", "7|2", "Opens", "03/04/2031 08:00|04/04/2031 08:00"), Driving)));

    [Fact]
    public void Clock_times_on_the_globe_need_a_pace()
    {
        const string Text = "id,lat,lon,load,Opens\ndepot,52,5,0,\nkiln,52.1,5,1,8";
        var replan = RunOptions.Parse([new("now", "09:30")]);

        Assert.Contains("--speed", Refusal(Text, Ten));
        Assert.Contains("--speed",
            Assert.Throws<InputException>(() => replan.Load(InputFile.Load(Sample("day.json")), InputFile.Load)).Message);
        Assert.Equal(40 / 3600.0, Clean(Text, Driving).Kinds[0].Speed);
    }

    [Theory]
    [InlineData("--matrix")]
    [InlineData("--durations")]
    public void A_response_with_both_tables_gives_both(string option)
    {
        var osrm = Of("""{"code": "Ok", "distances": [[0, 12000], [13000, 0]], "durations": [[0, 900], [960, 0]]}""");
        var options = (option == "--matrix" ? Ten with { Matrix = osrm } : Ten with { Durations = osrm }) with
        {
            Fleet = Of("Vehicle,Cost per km\nvan,2"),
        };

        var plan = Solved(Clean("id,lat,lon,load,Opens,Service\ndepot,52,5,0,,\nkiln,52.1,5,1,8,10", options));

        Assert.Equal(2 * 25, plan.Cost, 9);
        Assert.Equal((8 * 3600) + 600, plan.Routes[0].Times!.Stops[0].Departure);
    }

    [Fact]
    public void Minutes_in_a_table_of_durations_are_not_taken_for_seconds()
    {
        const string Text = "id,lat,lon,load,Opens\ndepot,52,5,0,\nkiln,52.1,5,1,8:00";
        var options = Ten with { Durations = Of("0,15\n16,0") };

        var instance = Clean(Text, options with { TimeUnit = 60 });

        Assert.Contains("--time-unit", Refusal(Text, options));
        Assert.Equal(900, instance.TimesOf(instance.Kinds[0])[0, 1]);
    }
}
