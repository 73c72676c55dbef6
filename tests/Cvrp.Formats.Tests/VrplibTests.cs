using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

public class VrplibTests
{
    private const string Plain = """
        NAME : plain
        TYPE : CVRP
        DIMENSION : 3
        EDGE_WEIGHT_TYPE : EUC_2D
        CAPACITY : 10
        NODE_COORD_SECTION
        1 0 0
        2 300 400.5
        3 -50 120
        DEMAND_SECTION
        1 0
        2 4
        3 5
        DEPOT_SECTION
        1
        -1
        EOF
        """;

    [Theory]
    [InlineData("EUC_2D", "0 0", "1.5 2", 3)]
    [InlineData("EUC_2D", "0 0", "1 1", 1)]
    [InlineData("CEIL_2D", "0 0", "1 1", 2)]
    [InlineData("MAN_2D", "0 0", "3 -4", 7)]
    [InlineData("MAX_2D", "0 0", "3 -4", 4)]
    [InlineData("EUC_3D", "0 0 0", "2 3 6", 7)]
    [InlineData("ATT", "0 0", "30 40", 16)]
    [InlineData("GEO", "0.0 0.0", "1.30 0.0", 167)]
    [InlineData("GEO", "60.0 -1.0", "60.0 1.0", 112)]
    public void Each_weight_type_gives_the_cost_that_tsplib_defines(string type, string first, string second, double cost)
    {
        var text =
            $"DIMENSION: 2 CAPACITY: 1 EDGE_WEIGHT_TYPE: {type} NODE_COORD_SECTION 1 {first} 2 {second} DEMAND_SECTION 1 0 2 1";
        Assert.Equal(cost, Read(text).Distances[0, 1]);
    }

    [Theory]
    [InlineData("FULL_MATRIX", "9999 1 2 3 1 -1 4 5 2 4 1e99 6 3 5 6 0")]
    [InlineData("UPPER_ROW", "1 2 3 4 5 6")]
    [InlineData("LOWER_COL", "1 2 3 4 5 6")]
    [InlineData("LOWER_ROW", "1 2 4 3 5 6")]
    [InlineData("UPPER_COL", "1 2 4 3 5 6")]
    [InlineData("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0")]
    [InlineData("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0")]
    [InlineData("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0")]
    [InlineData("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0")]
    public void Every_matrix_format_gives_the_same_matrix(string format, string weights) =>
        Assert.Equal("0 1 2 3 | 1 0 4 5 | 2 4 0 6 | 3 5 6 0", Matrix(Read(Explicit(format, weights))));

    [Fact]
    public void Wrapped_rows_a_late_header_and_a_depot_in_the_middle_are_read()
    {
        var instance = Read("""
            type: acvrp
            edge_weight_section: 0 1
            2 3 0 4 5
            6 0
            DEMAND_SECTION :
            1 7 2 0 3 8
            DEPOT_SECTION 2
            DIMENSION:3
            CAPACITY: 9
            """);

        Assert.Equal("2 0   | 1 7   | 3 8  ", Describe(instance));
        Assert.Equal("0 3 4 | 1 0 2 | 6 5 0", Matrix(instance));
    }

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData("\n", ";;\n\n")]
    [InlineData(" ", "\t")]
    [InlineData(" ", ";")]
    [InlineData(" ", "\u00a0")]
    [InlineData("400.5", "400,5")]
    [InlineData("400.5", "4.005E+02")]
    [InlineData("NAME", "\ufeffExported on Tuesday\n\nname")]
    [InlineData("DEMAND_SECTION", "# in kg: see the order book\nDEMAND_SECTION")]
    [InlineData("2 4\n3 5", "3 5\n2 4")]
    public void A_resaved_file_gives_the_same_instance(string clean, string resaved) =>
        Assert.Equal("1 0 0 0 | 2 4 300 400.5 | 3 5 -50 120", Describe(Read(Plain.Replace(clean, resaved))));

    [Fact]
    public void Fleet_keywords_become_rules_and_options_override_them()
    {
        var text = Plain.Replace("CAPACITY", "VEHICLES : 4\nDISTANCE : 200.000\nSERVICE_TIME : 10\nCAPACITY");

        Assert.Equal(new Fleet { Vehicles = 4, MaxRouteLength = 200, ServiceTime = 10 }, Read(text).Fleet);
        Assert.Equal(2, Read(text, new() { Vehicles = 2 }).Fleet.Vehicles);
    }

    [Fact]
    public void Close_coordinates_get_a_warning_that_names_the_option()
    {
        var close = Plain.Replace("300 400.5", "1.5 2").Replace("-50 120", "2 1");

        Assert.Contains("--rounding none", Assert.Single(Read(close).Warnings));
        Assert.Empty(Read(Plain).Warnings);
        Assert.Empty(Read(close, new() { RoundCosts = false }).Warnings);
        Assert.Equal(2.5, Read(close, new() { RoundCosts = false }).Distances[0, 1]);
    }

    [Theory]
    [InlineData("DEPOT_SECTION", "TIME_WINDOW_SECTION\n1 0 9\n2 5 4\n3 0 9\nDEPOT_SECTION", "line 16: the window from 5 to 4 ends")]
    [InlineData("DEPOT_SECTION", "PICKUP_AND_DELIVERY_SECTION\nDEPOT_SECTION",
        "the keyword 'PICKUP_AND_DELIVERY_SECTION' is not supported")]
    [InlineData("CAPACITY : 10", "VEHICLES : 2\nCAPACITY_SECTION\n1 10", "CAPACITY_SECTION has nothing for vehicle 2")]
    [InlineData("CAPACITY : 10", "CAPACITY : 10\nVEHICLES : 1\nVEHICLES_DEPOT_SECTION\n1 2",
        "line 8: VEHICLES_DEPOT_SECTION: '2' is no depot")]
    [InlineData("NAME", "VEHICLES_MAX_RELOADS : 2\nNAME", "line 1: the keyword 'VEHICLES_MAX_RELOADS' is not supported")]
    [InlineData("TYPE : CVRP", "TYPE : VRPTW", "line 2: the TYPE is VRPTW, but there is no TIME_WINDOW_SECTION")]
    [InlineData("CAPACITY", "SCALE : 10\nCAPACITY", "line 5: the keyword 'SCALE' is not supported")]
    [InlineData("1\n-1", "1 2\n-1", "no VEHICLES_DEPOT_SECTION says where each vehicle starts")]
    [InlineData("1\n-1", "7\n-1", "the depot '7' is not one of the 3 nodes")]
    [InlineData("300 400.5", "NaN 1", "line 8: the coordinate 'NaN' is not a finite number")]
    [InlineData("300 400.5", "300", "line 8: NODE_COORD_SECTION: 8 entries found and 9 expected")]
    [InlineData("2 4\n", "2 -4\n", "line 12: the demand '-4' is negative")]
    [InlineData("2 4\n", "2 1,250\n", "--decimal-mark")]
    [InlineData("3 5\n", "2 5\n", "line 13: node 2 is already on line 12")]
    [InlineData("CAPACITY : 10\n", "", "--capacity")]
    public void A_wrong_or_unsupported_file_is_refused_by_place_and_cause(string clean, string wrong, string expected) =>
        Assert.Contains(expected, Refusal(Plain.Replace(clean, wrong)));

    [Theory]
    [InlineData("1 2 3 4 5", "5 entries found and 6 expected")]
    [InlineData("1 2 3 4 5 6 7", "7 entries found and 6 expected")]
    [InlineData("1 2 -3 4 5 6", "the weight '-3' is negative")]
    [InlineData("1 2 1e308 4 5 6", "above the limit of 1e15")]
    public void A_wrong_matrix_is_refused(string weights, string expected) =>
        Assert.Contains(expected, Refusal(Explicit("UPPER_ROW", weights)));

    private static string Explicit(string format, string weights) =>
        $"DIMENSION: 4\nCAPACITY: 9\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {format}\nEDGE_WEIGHT_SECTION\n{weights}\n"
        + "DEMAND_SECTION\n1 0 2 1 3 1 4 1";
}
