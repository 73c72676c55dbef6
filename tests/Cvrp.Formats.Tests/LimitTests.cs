using System.IO.Compression;
using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

public class LimitTests
{
    [Theory]
    [InlineData("DIMENSION : 2000000000\nEDGE_WEIGHT_TYPE : EUC_2D", "above the limit of 1000001")]
    [InlineData("DIMENSION : 1000000\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION 1 0 0", "3 entries found and 3000000 expected")]
    [InlineData("DIMENSION : 10000\nEDGE_WEIGHT_SECTION 0 1", "2 entries found and 100000000 expected")]
    [InlineData("DIMENSION : 70000\nEDGE_WEIGHT_SECTION 0 1", "above the limit of 10000")]
    public void A_tiny_file_that_claims_to_be_huge_gets_no_memory(string text, string expected) =>
        AssertCheapRefusal(expected, Of(text));

    [Fact]
    public void A_matrix_with_short_rows_gets_no_memory()
    {
        var stops = "id,demand\ndepot,0\n" + string.Concat(Enumerable.Range(1, 2999).Select(id => $"s{id},1\n"));

        AssertCheapRefusal("1 cells", Of(stops), Ten with { Matrix = Of(string.Concat(Enumerable.Repeat("0\n", 3000))) });
        AssertCheapRefusal(
            "0 entries",
            Of(stops),
            Ten with { Matrix = Of($"{{\"distances\": [{string.Concat(Enumerable.Repeat("[],", 3000))}]}}") });
    }

    [Theory]
    [InlineData("id,x,y,demand\n", "1\n", "")]
    [InlineData("{\"stops\": [", "{},", "]}")]
    public void Too_many_stops_are_refused_before_any_is_kept(string head, string stop, string tail) => AssertCheapRefusal(
        "more stops than the limit", Of(head + string.Concat(Enumerable.Repeat(stop, Limits.Stops + 2)) + tail));

    [Fact]
    public void Deep_nesting_is_refused() => AssertCheapRefusal("depth of 32", Of("{\"stops\": " + new string('[', 100_000)));

    [Fact]
    public void A_table_with_endless_columns_is_refused() =>
        AssertCheapRefusal("more columns than the limit", Of($"id,x,y,demand\ndepot,0,0,0{new string(',', 2000)}1"));

    [Fact]
    public void A_workbook_that_unpacks_to_too_much_is_not_unpacked()
    {
        using MemoryStream packed = new();
        using (ZipArchive archive = new(packed, ZipArchiveMode.Create, leaveOpen: true))
        {
            using var entry = archive.CreateEntry("xl/sharedStrings.xml", CompressionLevel.Fastest).Open();
            var megabyte = new byte[1 << 20];
            for (var written = 0L; written <= InputLimits.WorkbookBytes; written += megabyte.Length)
            {
                entry.Write(megabyte);
            }
        }

        AssertCheapRefusal("unpacks to more than the limit", new("book.xlsx", packed.ToArray()));
    }

    [Fact]
    public void A_worksheet_with_one_cell_in_its_far_corner_is_not_walked() =>
        AssertCheapRefusal("the limit is", Files.Workbook(book => book.AddWorksheet().Cell(1_048_576, 16_384).Value = 1));

    [Fact]
    public void A_file_above_the_limit_is_not_read() =>
        Assert.Contains(
            "above the limit of 1024 MB", Assert.Throws<InputException>(() => InstanceReader.Read(new Huge(), "stops.csv")).Message);

    private static void AssertCheapRefusal(string expected, InputFile file, ReadOptions? options = null)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Contains(expected, Refusal(file, options));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8 << 20);
    }

    private sealed class Huge : MemoryStream
    {
        public override long Length => 5L << 30;
    }
}
