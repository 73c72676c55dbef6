using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

/// <summary>A column that states a rule never passes as a note without a word.</summary>
public class RuleColumnTests
{
    private static readonly ReadOptions Limited = Ten with { MaxRouteLength = 90 };

    [Theory]
    [InlineData("Open", "Close", "06:45|13:00", "09:15|17:30", "06:45-09:15 | 13:00-17:30")]
    [InlineData("von", "bis", "7|13", "9|17", "7-9 | 13-17")]
    [InlineData("Ouverture", "Fermeture", "7h|13h30", "9h15|17h", "07:00-09:15 | 13:30-17:00")]
    [InlineData("Latest start", "Earliest start", "9.15 am|5:30pm", "7am|1 PM", "07:00-09:15 | 13:00-17:30")]
    [InlineData("Open from", "Open until", "|08:00", "11:00|", "00:00-11:00 | 08:00-")]
    public void Two_columns_are_the_ends_of_a_window(string one, string other, string ones, string others, string expected)
    {
        var text = Table("Weight", "7|2", one, ones, other, others);

        Assert.Equal(expected, Rules.Windows(Read(text, Ten)));
        Assert.Equal([one, other], Clean(text, Naming($"{one}=note,{other}=note")).ExtraColumns);
    }

    [Theory]
    [InlineData("Deliver by", "25|40", "0-25 | 0-40")]
    [InlineData("Spätestens", "600|720", "0-600 | 0-720")]
    [InlineData("Hora límite", "10|12", "0-10 | 0-12")]
    [InlineData("Not before", "|540", " | 540-")]
    [InlineData("Due", "2031-03-04 10:00|2031-03-04T12:30:00", "00:00-10:00 | 00:00-12:30")]
    [InlineData("Info", "0800-1200|0830 - 1700", "08:00-12:00 | 08:30-17:00")]
    [InlineData("Remarque", "8h-12h|14h à 17h", "08:00-12:00 | 14:00-17:00")]
    [InlineData("Hinweis", "8 bis 12 Uhr|", "08:00-12:00 | ")]
    [InlineData("Service time", "08:00-12:00|", "08:00-12:00 | ")]
    public void A_window_is_known_by_its_header_or_by_its_values(string header, string cells, string expected) =>
        Assert.Equal(expected, Rules.Windows(Read(Table("Weight", "7|2", header, cells), Ten)));

    [Theory]
    [InlineData("Leergut", "0|4", 2, 4)]
    [InlineData("Collection", "no|yes", 0, 2)]
    [InlineData("Type", "delivery|Abholung", 0, 2)]
    public void A_pickup_is_an_amount_or_a_word(string header, string cells, int demand, int pickup)
    {
        var stops = Clean(Table("Weight", "7|2", header, cells)).Stops;

        Assert.Equal((7, 0, demand, pickup), (stops[0].Demand, stops[0].PickupOf(0), stops[1].Demand, stops[1].PickupOf(0)));
    }

    [Theory]
    [InlineData("Klo", "7am|1 PM", "whether a stop opens or closes then")]
    [InlineData("Delivery slot", "morning|PM", "line 3: the window 'morning' cannot be read")]
    [InlineData("End depot", "yard|home", "is said in the table of vehicles")]
    [InlineData("Assigned depot", "north|south", "line 3: no vehicle starts at a depot 'north'")]
    [InlineData("Vehicle type", "|fridge", "need a table of vehicles")]
    [InlineData("Skills", "|crane", "need a table of vehicles")]
    [InlineData("Pickup lat", "52.1|52.2", "a pickup must be an amount")]
    [InlineData("Type", "shop|Pickup point", "the type 'Pickup point' is unclear")]
    public void A_rule_that_cannot_be_read_is_refused(string header, string cells, string expected)
    {
        var text = Table("Weight", "7|2", header, cells);

        Assert.Contains(expected, Refusal(text, Ten));
        Assert.True(Read(text, Naming($"{header}=note")).IsPlain);
    }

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

        Assert.Equal([20, 5], Clean(differing, Limited).Stops.Select(stop => stop.Service));
        Assert.True(Clean(differing) is { IsPlain: true, Fleet.ServiceTime: 0 });
        Assert.Equal(5, Clean(Table("Weight", "7|2", header, $"5{unit}|5{unit}"), Limited).Fleet.ServiceTime);
    }

    [Fact]
    public void Minutes_under_an_unknown_header_are_no_service_time_until_the_option_says_so()
    {
        var text = Table("Weight", "7|2", "Aika", "5 min|5 min");

        Assert.Contains("'Aika=service'", Refusal(text, Limited));
        Assert.Equal(5, Clean(text, Naming("Aika=service") with { MaxRouteLength = 90 }).Fleet.ServiceTime);
    }

    [Fact]
    public void A_column_may_give_the_number_of_vehicles() =>
        Assert.Equal(3, Clean(Table("Weight", "7|2", "Number of vehicles", "3|")).Fleet.Vehicles);

    [Theory]
    [InlineData("id,type,x,y,load\nyard,depot,0,0,0\nkiln,stop,3,4,7\nshed,end,3,9,0")]
    [InlineData("Name;Art;X;Y;Menge\nHof;Start;0;0;\nHalle;Ziel;3;9;\nOfen;Kunde;3;4;7")]
    [InlineData("id,x,y,load\ndepot,0,0,0\nkiln,3,4,7\nEnd depot,3,9,0")]
    public void A_row_at_which_routes_end_is_no_stop(string text) => Assert.Equal(5 + 5, Solved(Clean(text)).Cost, 9);
}
