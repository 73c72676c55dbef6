using System.Text;
using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

public class TableTests
{
    private const string Clean = "id,lat,lon,demand\ndepot,52.1,5.1,0\nCafé,52.25,4.9,2.5\n007,51.9,5.375,3\n";
    private const string CleanStops = "depot 0 5.1 52.1 | Café 2.5 4.9 52.25 | 007 3 5.375 51.9";

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Any_usual_encoding_keeps_accents_and_leading_zeros(string name, bool withMark)
    {
        var encoding = SourceText.EncodingNamed(name);
        byte[] bytes = [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)];

        Assert.Equal(CleanStops, Describe(InstanceReader.Read(new MemoryStream(bytes), "stops.csv", Ten)));
    }

    [Fact]
    public void Another_code_page_gets_a_warning_until_the_option_names_it()
    {
        InputFile file = new("stops.csv", SourceText.EncodingNamed("windows-1251").GetBytes(Clean.Replace("Café", "Кафе")));

        Assert.Contains("--encoding", Assert.Single(InstanceReader.Read(file, Ten).Warnings));
        Assert.Equal("Кафе", InstanceReader.Read(file, Ten with { Encoding = "windows-1251" }).Stops[0].Id);
    }

    [Fact]
    public void One_legacy_byte_does_not_spoil_the_rest_of_a_utf8_file()
    {
        InputFile file = new("stops.csv", (byte[])[.. Encoding.UTF8.GetBytes(Clean), .. Encoding.Latin1.GetBytes("Mühle,52,5,1")]);

        Assert.Equal(["Café", "007", "Mühle"], InstanceReader.Read(file, Ten).Stops.Select(stop => stop.Id));
    }

    [Theory]
    [InlineData(
        "Round 4, north;;\r\n;;\r\nName;LONGITUDE;Latitude;Weight (kg)\r\n"
        + "Café;4,9;52,25;2,5\r\n;;;\r\n007;5,375;51,9;3\r\ndepot;5,1;52,1;\r\n")]
    [InlineData("sep=;\nid;lat;lng;qty;\ndepot;52.1;5.1;0;\nCafé;52.25;4.9;2,5;\n007;51.9;5.375;3;")]
    [InlineData("Stop ID\tdemand_kg\tLat\tLong\rdepot\t0\t52.1\t5.1\rCafé\t2.5\t52.25\t4.9\r007\t3\t51.9\t5.375")]
    [InlineData(
        "\"id\", \"lat\", \"lon\", \"load\"\n"
        + "depot , 52.1°, 5.1°, -\n\"Café\",\"52,25\",\"4,9\",\"2,5\"\n 007,51.9,5.375,3e0\nTotal,,,5.5")]
    [InlineData("```csv\nid|lat|lon|demand\ndepot|52.1|5.1|0\n   \nCafé|52.25|4.9|２.５\n007|51.9|5.375|3\n```\n")]
    [InlineData("id,lat,lon,demand\n,deg,deg,kg\ndepot,52.1,5.1,0\nCafé,52.25,4.9,2.5\n007,51.9,5.375,3\nSum,15,15,5.5")]
    [InlineData("id,lat,lon,demand\n-,deg,deg,-\ndepot,52.1,5.1,0\nCafé,52.25,4.9,2.5\n007,51.9,5.375,3")]
    [InlineData("id;lat;lon;demand\ndepot;52,1;5,1;0\nCafé;52,25;4,9;2,500 kg\n007;51,9;5,375;3KG")]
    public void A_file_as_people_save_it_gives_the_clean_files_stops(string text) =>
        Assert.Equal(CleanStops, Describe(Read(text, Ten)));

    [Fact]
    public void Latitude_and_longitude_cost_great_circle_kilometres_and_x_and_y_are_not_rounded()
    {
        Assert.Equal(6371.0088 * Math.PI / 2, Read("id,lat,lon,demand\ndepot,0,10,0\npole,90,77,1", Ten).Distances[0, 1], 1e-9);
        Assert.Equal(Math.Sqrt(2), Read("id,x,y,demand\ndepot,0,0,0\na,1,1,1", Ten).Distances[0, 1]);
    }

    [Theory]
    [InlineData("id,type,x,y,demand\na,customer,1,1,1\nhome,Depot,0,0,0", null)]
    [InlineData("id,is_depot,x,y,demand\na,0,1,1,1\nhome,1,0,0,0", null)]
    [InlineData("id,name,x,y,demand\na,Mill,1,1,1\nhome,Depot,0,0,0", null)]
    [InlineData("id,x,y,demand\na,1,1,1\nhome,0,0,", "home")]
    public void The_depot_is_found_by_its_type_or_by_the_option(string text, string? depot) =>
        Assert.Equal("home 0 0 0 | a 1 1 1", Describe(Read(text, Ten with { Depot = depot })));

    [Theory]
    [InlineData("id;x;y;demand\ndepot;0;0;0\na;1;1;1.250\nb;1;1;2,5", null, "1250")]
    [InlineData("id;x;y;demand\ndepot;0;0;0\na;1,5;1;1,250", null, "1.25")]
    [InlineData("id,x,y,demand\ndepot,0,0,0\na,1.5,1,\"1,250\"", null, "1250")]
    [InlineData("id,x,y,demand\ndepot,0,0,0\na,1,1,1.250", null, "1.25")]
    [InlineData("id;x;y;demand\ndepot;0;0;0\na;1;1;1 250,5", null, "1250.5")]
    [InlineData("id;x;y;demand\ndepot;0;0;0\na;1;1;1.250", true, "1250")]
    [InlineData("id;x;y;demand\ndepot;0;0;0\na;1;1;1.250", false, "1.25")]
    public void Three_digits_after_a_mark_follow_the_rest_of_the_file_or_the_option(string text, bool? comma, string demand) =>
        Assert.Equal(demand, Figures.Amount(Read(text, Ten with { DecimalComma = comma }).Stops[0].Demand));

    [Theory]
    [InlineData(
        "id;x;y;demand\ndepot;0;0;0\na;1;1;1.250",
        "line 3: the demand '1.250' may have decimals or be in the thousands; settle it with --decimal-mark")]
    [InlineData("id;x;y;demand\ndepot;0;0;0\na;1.5;1;1,250", "--decimal-mark")]
    [InlineData(
        "id,x,y,weight,volume\ndepot,0,0,0,0\na,1,1,4,2", "'weight' and 'volume' could each be the demand; choose one with --columns")]
    [InlineData("id,x,y,floor\ndepot,0,0,0", "no column for the demand")]
    [InlineData("id,demand\ndepot,0\na,1", "or give --matrix")]
    [InlineData("id,x,y,demand\na,0,0,0", "--depot")]
    [InlineData("id,x,y,demand\ndepot,0,0,0\nb,1,1,1\nb,2,2,1", "line 4: the id 'b' is already used on line 3")]
    [InlineData("id,lat,lon,demand\ndepot,139.7,35.7,0", "latitude and longitude look swapped")]
    [InlineData("id,x,y,demand\ndepot,0,0,0\na,1,1,2,5", "line 3: there are 5 cells under 4 headers")]
    [InlineData("id,x,y,demand,note\ndepot,0,0,0\na,1,1,1,\"ring\nb,1,1,1,", "line 3: a cell opens a quote")]
    [InlineData("id,x,y,demand,note\ndepot,0,0,0\na,1,1,1,\"ring\nb,1,1,1,\"knock\n", "line 3: a cell opens a quote")]
    [InlineData("id,x,y,demand\ndepot,0,0,0\na,1,1,2 kg\nb,1,1,3 t", "line 4: the demand '3 t' is not a number")]
    [InlineData("depot,0,0,0\na,1,1,1", "no header was found")]
    [InlineData(" \r\n", "the file is empty")]
    public void An_ambiguous_or_wrong_table_is_refused_with_the_cause(string text, string expected) =>
        Assert.Contains(expected, Refusal(text, Ten));

    [Fact]
    public void A_stop_that_is_called_total_is_kept() =>
        Assert.Equal("Total", Read("id,x,y,demand\ndepot,0,0,0\na,1,1,1\nTotal,2,2,4", Ten).Stops[^1].Id);

    [Fact]
    public void All_bad_rows_are_reported_together() => Assert.Equal(
        """
        input has 4 faults:
          line 3: the x 'NaN' is not a finite number.
          line 5: the demand '-1' is negative.
          line 6: the demand is missing.
          line 7: the id is missing.
        """.ReplaceLineEndings("\n"),
        Refusal("id,x,y,demand\ndepot,0,0,0\na,NaN,0,1\n\nb,0,0,-1\nc,0,0,\n,1,1,1", Ten));

    [Fact]
    public void The_columns_option_assigns_roles_and_turns_a_constraint_into_a_note()
    {
        var options = Ten with { Columns = new Dictionary<string, string> { ["volume"] = "demand", ["Time window"] = "note" } };
        var instance = Read("id,x,y,Weight,Volume,Time window\ndepot,0,0,0,0,\na,1,1,70,2,8-10", options);

        Assert.Equal(2, instance.Stops[0].Demand);
        Assert.Equal(["Weight", "Time window"], instance.ExtraColumns);
        Assert.Equal(["70", "8-10"], instance.Stops[0].Extras);
    }

    [Fact]
    public void Columns_of_capacity_and_service_time_are_rules_and_not_mere_notes()
    {
        const string Text = "id,x,y,demand,capacity,service time\ndepot,0,0,0,12,0\na,1,1,1,,5\nb,1,1,1,,5";
        ReadOptions limited = new() { MaxRouteLength = 99 };

        Assert.Equal((12, 5), (Read(Text, limited).Capacity, Read(Text, limited).Fleet.ServiceTime));
        Assert.Equal([5, 5, 6], Read(Text + "\nc,1,1,1,,6", limited).Stops.Select(stop => stop.Service));
    }

    [Fact]
    public void A_users_text_cannot_steer_the_terminal_from_a_message() =>
        Assert.Contains(@"'\u001b[2J'", Refusal("id,x,y,demand\ndepot,0,0,0\na,0,0,\u001b[2J", Ten));

    [Fact]
    public void The_csv_and_json_samples_are_the_same_day()
    {
        var (csv, json) = (InstanceReader.Read(Sample("day.csv"), Ten), InstanceReader.Read(Sample("day.json")));

        Assert.Equal(json.Stops.Select(stop => (stop.Id, stop.Demand)), csv.Stops.Select(stop => (stop.Extras[0], stop.Demand)));
        Assert.Equal(Matrix(json), Matrix(csv));
    }
}
