using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

/// <summary>Which column is the demand, the id and the place.</summary>
public class ColumnChoiceTests
{
    [Theory]
    [InlineData("Mass", "Volume")]
    [InlineData("Gross weight", "Pallets")]
    [InlineData("Amount", "Crates")]
    [InlineData("Bruttogewicht", "Anzahl Paletten")]
    [InlineData("Poids brut", "Nb de colis")]
    [InlineData("Peso (kg)", "Bultos")]
    [InlineData("Waga", "Objętość")]
    [InlineData("netWeightKg", "No. of cartons")]
    [InlineData("Flour (kg)", "Milk (l)")]
    [InlineData("Вес", "Объём")]
    public void Two_loads_are_a_question_that_the_option_answers(string first, string second)
    {
        var text = Table(first, "7|2", second, "1,5|3");

        Assert.Contains($"'{first}' and '{second}' could each be the demand", Refusal(text, Ten));
        Assert.Equal([7, 2], Demands(Clean(text, Naming($"{first}=demand"))));
        Assert.Equal([1.5m, 3], Demands(Clean(text, Naming($"{first}=note,{second}=demand"))));
    }

    [Theory]
    [InlineData("Crates", "Amount (EUR)", "81,20|19")]
    [InlineData("Kisten", "Amount €", "81,20|19")]
    [InlineData("Cajas", "Precio por kg", "1,20|3")]
    [InlineData("Weight", "Pallet no", "4711|4712")]
    [InlineData("Gewicht", "Palettennummer", "4711|4712")]
    [InlineData("Weight", "Max weight", "7500|3500")]
    [InlineData("Weight", "Size", "S|XL")]
    [InlineData("Quantity", "Units", "kg|kg")]
    [InlineData("Weight", "Size (cm)", "40|60")]
    [InlineData("Pallets", "Weight", "|")]
    [InlineData("Gewicht", "Charge", "20311|20312")]
    [InlineData("Weight", "Sales volume", "9000|400")]
    [InlineData("Weight", "PO Box", "12|77")]
    public void A_column_that_only_sounds_like_a_load_is_a_note(string demand, string other, string cells)
    {
        var instance = Clean(Table(other, cells, demand, "7|2"));

        Assert.Equal([7, 2], Demands(instance));
        Assert.Equal([other], instance.ExtraColumns);
    }

    [Theory]
    [InlineData("Demand", "Volume", "the demand is 'Demand', and no capacity limits 'Volume'")]
    [InlineData("Amount (GBP)", "Floor", "'Amount (GBP)' was taken for the demand, although it looks like money")]
    public void A_doubtful_demand_that_may_be_meant_gets_a_warning_until_it_is_named(string demand, string other, string warning)
    {
        var text = Table(demand, "7|2", other, "1|3");

        Assert.Contains(warning, Assert.Single(Read(text, Ten).Warnings));
        Assert.Equal(Demands(Read(text, Ten)), Demands(Clean(text, Naming($"{demand}=demand"))));
    }

    [Theory]
    [InlineData("Länge", "Breite", "120|60", "80|40")]
    [InlineData("Lengte (m)", "Breedte (m)", "1,2|0,6", "0,8|0,4")]
    [InlineData("Długość", "Szerokość", "30,5|61,5", "20,5|40")]
    [InlineData("Longitud (cm)", "Latitud de origen", "120|60", "|")]
    public void The_sizes_of_a_parcel_are_not_its_place(string length, string width, string lengths, string widths) => Assert.Equal(
        "depot 0 0 0 | kiln 7 3 4 | weir 2 -6 8", Describe(Clean(Table("Gewicht", "7|2", length, lengths, width, widths))));

    [Fact]
    public void Laenge_and_Breite_win_over_x_and_y_if_they_hold_degrees() => Assert.Equal(
        "depot 0 9.93 49.79 | kiln 7 9.95 49.81",
        Describe(Clean("Name;X;Y;Breite;Länge;Menge\ndepot;566900;5515700;49,79;9,93;0\nkiln;568300;5517900;49,81;9,95;7")));

    [Fact]
    public void Sizes_that_are_all_there_is_for_a_place_get_a_warning() => Assert.Contains(
        Read("Name;Länge;Breite;Menge\ndepot;1;1;0\nkiln;60;40;7", Ten).Warnings, warning => warning.Contains("may be sizes"));

    [Theory]
    [InlineData("Kundenname;Geografische Breite;Geografische Länge;Liefermenge")]
    [InlineData("Code client;Latitude GPS;Longitude GPS;Quantité livrée")]
    [InlineData("Klient;Szerokość geograficzna;Długość geograficzna;Waga [kg]")]
    [InlineData("Клиент;Широта;Долгота;Вес, кг")]
    [InlineData("account;delivery_lat;delivery_lng;total_pallets")]
    public void Headers_are_known_in_other_languages_and_with_further_words(string header) =>
        Assert.Equal("depot 0 9.93 49.79 | kiln 7 9.95 49.81", Describe(Clean($"{header}\ndepot;49,79;9,93;0\nkiln;49,81;9,95;7")));

    [Fact]
    public void One_line_says_how_the_file_was_read()
    {
        var instance = Clean("Nr,Town,Lon,Lat,Crates,Dwell\nHub,Ede,5.6,52,0,\n1,Epe,5.9,52.3,4,5\n1,Epe,5.9,52.3,2,5");

        Assert.Equal(
            "id 'Nr', demand 'Crates', lat 'Lat', lon 'Lon', depot 'Hub', added up the orders of '1'; "
                + "notes 'Town', 'Dwell' (counts only beside travel times or a route's length limit)",
            ReadingLine.Of(instance));
        Assert.Contains(new("demand", "Crates"), instance.ReadAs);
    }

    [Fact]
    public void An_error_has_its_rows_and_columns_as_data()
    {
        Assert.Equal([3, 4], FaultsOf(Table("Weight", "lots|-2")).Select(fault => fault.Row));
        Assert.Equal(["Weight", "Volume"], Assert.Single(FaultsOf(Table("Weight", "7|2", "Volume", "1|1"))).Columns);

        static IReadOnlyList<FileFault> FaultsOf(string text) => FileFault.Of(Assert.Throws<InputException>(() => Read(text, Ten)));
    }
}
