using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

/// <summary>Depots under other names, and rows that repeat.</summary>
public class RowTests
{
    private const string Header = "id,x,y,load\n";

    [Theory]
    [InlineData(Header + "Warehouse,0,0,0\nkiln,3,4,7", "Warehouse")]
    [InlineData("Name;X;Y;Menge\nkiln;3;4;7\nZentrallager;0;0;", "Zentrallager")]
    [InlineData("nom;x;y;poids\nEntrepôt de Lyon;0;0;-\nkiln;3;4;7", "Entrepôt de Lyon")]
    [InlineData("id,tipo,x,y,peso\nA1,Almacén,0,0,0\nkiln,cliente,3,4,7", "A1")]
    [InlineData("id,name,x,y,load\n17,Main DC,0,0,0\nkiln,Kiln Ltd,3,4,7", "17")]
    [InlineData(Header + "0,0,0,0\nkiln,3,4,7", "0")]
    public void The_depot_may_have_another_usual_name(string text, string id) =>
        Assert.Equal($"{id} 0 0 0 | kiln 7 3 4", Describe(Clean(text)));

    [Fact]
    public void A_customer_with_the_name_of_a_depot_is_a_stop()
    {
        Assert.Equal("Warehouse", Clean(Header + "Warehouse,3,4,7\ndepot,0,0,0").Stops[0].Id);
        Assert.Contains("'Bakery' is the only row without a demand", Refusal(Header + "Bakery,0,0,0\nWarehouse,3,4,7", Ten));
    }

    [Fact]
    public void Two_warehouses_are_depots_and_a_second_beside_the_depot_gets_a_warning()
    {
        const string Rest = "\nHub south,5,5,0\nkiln,3,4,7";

        Assert.Equal(["Hub north", "Hub south"], Clean(Header + "Hub north,0,0,0" + Rest).Depots.Select(depot => depot.Id));
        Assert.Contains("line 3: 'Hub south' looks like another depot", Assert.Single(Read(Header + "depot,0,0,0" + Rest, Ten).Warnings));
    }

    [Theory]
    [InlineData(Header + "depot,0,0,0\nkiln,3,4,7\ndepot,0,0,0", null)]
    [InlineData("Name;X;Y;Menge\nLager;0;0;\nkiln;3;4;7\nLager;;;", null)]
    [InlineData("id,type,x,y,load\nout,depot,0,0,0\nkiln,,3,4,7\nback,depot,0.0,0,", null)]
    [InlineData(Header + "Start,0,0,0\nkiln,3,4,7\nEnd,0,0,0", null)]
    [InlineData(Header + "Bakery,0,0,0\nkiln,3,4,7\nBakery,0,0,0", "Bakery")]
    [InlineData(
        """
        {"depot": {"id": "d", "x": 0, "y": 0}, "stops": [{"id": "kiln", "x": 3, "y": 4, "load": 7},
         {"id": "d", "x": 0, "y": 0}]}
        """,
        null)]
    public void A_list_may_return_to_its_depot(string text, string? depot) =>
        Assert.Equal("kiln", Assert.Single(Clean(text, Ten with { Depot = depot }).Stops).Id);

    [Theory]
    [InlineData("Customer ID,x,y,load\ndepot,0,0,0\nkiln,3,4,5\nweir,-6,8,2\nkiln,3,4,2")]
    [InlineData("Kundennr;X;Y;Gewicht;Auftrag\ndepot;0;0;;\nkiln;3;4;3,5;A\nkiln;;;3,5;B\nweir;-6;8;2;C")]
    [InlineData("Filiale;X;Y;Kisten\ndepot;0;0;0\nkiln;3;4;1\nkiln;;;2\nweir;-6;8;2\nkiln;3;4;4")]
    [InlineData("""
        [{"client": "depot", "x": 0, "y": 0}, {"client": "kiln", "x": 3, "y": 4, "qty": 6},
         {"client": "weir", "x": -6, "y": 8, "qty": 2}, {"client": "kiln", "x": 3, "y": 4, "qty": 1}]
        """)]
    public void The_orders_of_one_customer_are_one_stop(string text) =>
        Assert.Equal("depot 0 0 0 | kiln 7 3 4 | weir 2 -6 8", Describe(Clean(text)));

    [Fact]
    public void The_driver_sees_the_notes_of_every_order() => Assert.Equal(
        ["Ede", "R-1; R-2"], Clean("id,x,y,load,Town,Slip\ndepot,0,0,0,,\nkiln,3,4,5,Ede,R-1\nkiln,3,4,2,Ede,R-2").Stops[0].Extras);

    [Fact]
    public void Orders_that_fill_more_than_a_vehicle_stay_apart()
    {
        var instance = Read("id,load\ndepot,0\nkiln,6\nkiln #2,1\nkiln,7", Ten with { Matrix = Of("0,1,2\n3,0,4\n5,6,0") });

        Assert.Equal("depot 0   | kiln 6   | kiln #3 7   | kiln #2 1  ", Describe(instance));
        Assert.Equal("0 1 1 2 | 3 0 0 4 | 3 0 0 4 | 5 6 6 0", Matrix(instance));
        Assert.Contains("line 3: the orders of 'kiln' do not fit in one vehicle", Assert.Single(instance.Warnings));
    }

    [Fact]
    public void A_stop_cannot_have_the_id_of_a_later_depot() =>
        Assert.Contains("line 3: the id 'Hub' is already used on line 2, for a stop", Refusal(Header + "Hub,1,1,2\nHub,1,1,0", Ten));

    [Theory]
    [InlineData("CAFÉ")]
    [InlineData("Cafe\u0301")]
    [InlineData("Ｃafé.")]
    public void One_customer_under_two_spellings_gets_a_warning(string other) => Assert.Contains(
        $"line 4: '{other}' is at the place of 'Café'",
        Assert.Single(Read($"{Header}depot,0,0,0\nCafé,3,4,2\n{other},3,4,1", Ten).Warnings));

    [Fact]
    public void A_row_that_may_have_been_pasted_twice_gets_a_warning() => Assert.Contains(
        "line 3 and line 4 are alike in every cell", Assert.Single(Read(Header + "depot,0,0,0\nkiln,3,4,2\nkiln,3,4,2", Ten).Warnings));

    [Theory]
    [InlineData("kiln,3,4,2\nkiln,3,5,2", "line 4: the id 'kiln' is already used on line 3, for another place")]
    [InlineData("depot,0,0,1\nkiln,3,4,2", "line 3: the id 'depot' is already used on line 2, for the depot")]
    [InlineData("kiln,,,2\nweir,1,1,2", "line 3: the x is missing")]
    public void An_id_that_repeats_for_something_else_is_refused(string rows, string expected) =>
        Assert.Contains(expected, Refusal($"{Header}depot,0,0,0\n{rows}", Ten));

    [Theory]
    [InlineData("0,1,2\n3,0,4\n5,6,0")]
    [InlineData("0,1,1,2,0\n3,0,0,4,3\n3,0,0,4,3\n5,6,6,0,5\n0,1,1,2,0")]
    [InlineData("[[0,1,1,2,0], [3,0,0,4,3], [3,0,0,4,3], [5,6,6,0,5], [0,1,1,2,0]]")]
    [InlineData(",depot,a,a,b,depot\ndepot,0,1,1,2,0\na,3,0,0,4,3\na,3,0,0,4,3\nb,5,6,6,0,5\ndepot,0,1,1,2,0")]
    public void A_matrix_may_have_a_row_for_each_place_or_for_each_row_of_the_stops(string matrix) => Assert.Equal(
        "0 1 2 | 3 0 4 | 5 6 0", Matrix(Clean("id,load\ndepot,0\na,1\na,2\nb,1\ndepot,0", Ten with { Matrix = Of(matrix) })));

    [Theory]
    [InlineData(1_000_000, 40, 0)]
    [InlineData(1_048_576, 16_384, 0)]
    [InlineData(1_048_576, 1, 0)]
    [InlineData(900_000, 200, 1)]
    public void A_cell_that_is_only_formatted_does_not_belong_to_the_table(int row, int column, int sheet)
    {
        var file = Files.Workbook(book =>
        {
            book.Sheet("Stops", ["id", "x", "y", "load"], ["depot", 0, 0], [null], [7, 3, 4, 2.5])
                .Cell(4, 1).Style.NumberFormat.Format = "000";
            book.Sheet("Notes", ["Call the kiln"]);
            book.Worksheet(sheet + 1).Cell(row, column).Style.Font.Bold = true;
        });

        Assert.Equal("depot 0 0 0 | 007 2.5 3 4", Describe(InstanceReader.Read(file, Ten)));
    }
}
