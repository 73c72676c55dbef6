using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

/// <summary>A column that states a rule never passes as a note without a word.</summary>
public class RuleColumnTests
{
    private static readonly ReadOptions Limited = Ten with { MaxRouteLength = 90 };

    [Theory]
    [InlineData("Open", "Close", "06:45|13:00", "09:15|17:30")]
    [InlineData("von", "bis", "7|13", "9|17")]
    [InlineData("Ouverture", "Fermeture", "7h|13h30", "9h15|17h")]
    [InlineData("Auki", "Kiinni", "7am|1 PM", "9.15 am|5:30pm")]
    public void Both_ends_of_a_window_are_named(string from, string to, string opens, string closes)
    {
        var text = Table("Weight", "7|2", from, opens, to, closes);

        Assert.Contains($"line 1: time windows are not supported ('{from}', '{to}')", Refusal(text, Ten));
        Assert.Equal([from, to], Clean(text, Naming($"{from}=note,{to}=note")).ExtraColumns);
    }

    [Theory]
    [InlineData("Deliver by", "25|40", "time windows")]
    [InlineData("Spätestens", "600|720", "time windows")]
    [InlineData("Hora límite", "10|12", "time windows")]
    [InlineData("Not before", "|540", "time windows")]
    [InlineData("Due", "2031-03-04 10:00|2031-03-04T12:30:00", "time windows")]
    [InlineData("Delivery slot", "morning|PM", "time windows")]
    [InlineData("Info", "0800-1200|8.30 - 17.00", "time windows")]
    [InlineData("Remarque", "8h-12h|14h à 17h", "time windows")]
    [InlineData("Hinweis", "8 bis 12 Uhr|", "time windows")]
    [InlineData("Service time", "08:00-12:00|", "time windows")]
    [InlineData("End depot", "yard|home", "routes that end away from the depot")]
    [InlineData("Leergut", "0|4", "pickups")]
    [InlineData("Collection", "no|yes", "pickups")]
    [InlineData("Type", "delivery|Abholung", "pickups")]
    [InlineData("Assigned depot", "north|south", "several depots")]
    [InlineData("Priorität", "1|3", "optional stops and priorities")]
    [InlineData("Vehicle type", "|fridge", "skills")]
    public void A_rule_is_known_by_its_header_or_by_its_values(string header, string cells, string rule) =>
        Assert.Contains($"{rule} are not supported ('{header}')", Refusal(Table("Weight", "7|2", header, cells), Ten));

    [Theory]
    [InlineData("Open", "yes|no")]
    [InlineData("Open orders", "2|5")]
    [InlineData("Amount due", "12|40")]
    [InlineData("Due date", "2031-03-04|4.3.2031")]
    [InlineData("Created", "2031-03-04 10:22|2031-03-03 16:05")]
    [InlineData("To", "Mrs Oak|Reception")]
    [InlineData("Phone", "0800-123456|555 0100")]
    [InlineData("Postcode", "1000-001|4050-313")]
    [InlineData("Address", "12h Mill Lane|3 Am Markt")]
    [InlineData("Priority", "normal|normal")]
    [InlineData("Returns", "0|0")]
    [InlineData("Slot no", "12|7")]
    [InlineData("Contract", "24h|48 h")]
    [InlineData("Service", "express|standard")]
    [InlineData("Drive time (min)", "12|31")]
    public void A_column_that_asks_for_nothing_stays_a_note(string header, string cells) =>
        Assert.Equal([header], Clean(Table("Weight", "7|2", header, cells), Limited).ExtraColumns);

    [Theory]
    [InlineData("Remark", "ring before 10:00|closed after 4pm", "seems to hold times of day")]
    [InlineData("Tider", "8-12|9-17", "seems to hold times of day")]
    [InlineData("Aika", "20 min|5 min", "seems to hold minutes")]
    public void A_column_that_may_be_either_gets_a_warning(string header, string cells, string doubt) =>
        Assert.Contains($"'{header}' {doubt}", Assert.Single(Read(Table("Weight", "7|2", header, cells), Ten).Warnings));

    [Theory]
    [InlineData("Unload time", "")]
    [InlineData("Standzeit", " min")]
    [InlineData("Temps de déchargement", "")]
    [InlineData("Tiempo de descarga (min)", "")]
    public void The_time_of_a_visit_matters_beside_a_length_limit(string header, string unit)
    {
        var differing = Table("Weight", "7|2", header, $"20{unit}|5{unit}");

        Assert.Contains($"service times that differ between stops are not supported ('{header}')", Refusal(differing, Limited));
        Assert.Equal(0, Clean(differing).Fleet.ServiceTime);
        Assert.Equal(5, Clean(Table("Weight", "7|2", header, $"5{unit}|5{unit}"), Limited).Fleet.ServiceTime);
    }

    [Fact]
    public void Minutes_under_an_unknown_header_are_no_service_time_until_the_option_says_so()
    {
        var text = Table("Weight", "7|2", "Aika", "5 min|5 min");

        Assert.Contains("not supported ('Aika')", Refusal(text, Limited));
        Assert.Equal(5, Clean(text, Naming("Aika=service") with { MaxRouteLength = 90 }).Fleet.ServiceTime);
    }

    [Fact]
    public void A_column_may_give_the_number_of_vehicles() =>
        Assert.Equal(3, Clean(Table("Weight", "7|2", "Number of vehicles", "3|")).Fleet.Vehicles);

    [Theory]
    [InlineData("id,type,x,y,load\nyard,depot,0,0,0\nkiln,stop,3,4,7\nshed,end,9,9,0", "line 4", "the type 'end' of 'shed'")]
    [InlineData("Name;Art;X;Y;Menge\nHof;Start;0;0;\nHalle;Ziel;9;9;\nOfen;Kunde;3;4;7", "line 3", "the type 'Ziel' of 'Halle'")]
    [InlineData("id,x,y,load\ndepot,0,0,0\nkiln,3,4,7\nEnd depot,9,9,0", "line 4", "'End depot'")]
    public void A_row_at_which_routes_end_is_no_stop(string text, string line, string row) =>
        Assert.Contains($"{line}: routes that end away from the depot are not supported ({row})", Refusal(text, Ten));

    [Fact]
    public void Times_that_a_workbook_holds_as_numbers_are_times()
    {
        var file = Files.Workbook(book => book.Sheet(
            "Stops", ["id", "x", "y", "load", "Klo"], ["depot", 0, 0, 0], ["kiln", 3, 4, 7, TimeSpan.FromHours(8.5)]));

        Assert.Contains("time windows are not supported ('Klo')", Refusal(file, Ten));
    }

    [Fact]
    public void A_sheet_of_vehicles_is_not_passed_over_in_silence()
    {
        var file = Files.Workbook(book =>
        {
            book.Sheet("Fuhrpark", ["Name", "Nutzlast"], ["Sprinter", 900]);
            book.Sheet("Kunden", ["id", "x", "y", "load"], ["depot", 0, 0, 0], ["kiln", 3, 4, 7]);
        });

        Assert.Contains("the sheet 'Fuhrpark' has no effect", Assert.Single(InstanceReader.Read(file, Ten).Warnings));
    }
}
