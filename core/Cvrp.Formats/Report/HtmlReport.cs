using System.Text;

namespace Cvrp.Formats;

/// <summary>
/// The report: report.html with its style, its scripts and the plan's data put in place of its markers. The user's text
/// enters only as JSON with markup escaped, and the scripts show it only as text nodes.
/// </summary>
internal static class HtmlReport
{
    public static void Write(Stream stream, Plan plan, Instance instance)
    {
        using StreamReader page = new(Resource("report.html"));

        // The odd parts are the markers' names.
        foreach (var (index, part) in page.ReadToEnd().Split(["/*{{", "}}*/"], StringSplitOptions.None).Index())
        {
            if (index % 2 == 0)
            {
                stream.Write(Encoding.UTF8.GetBytes(part));
            }
            else if (part == "data")
            {
                ReportData.Write(stream, plan, instance);
            }
            else
            {
                using var file = Resource(part);
                file.CopyTo(stream);
            }
        }
    }

    private static Stream Resource(string name) => typeof(HtmlReport).Assembly.GetManifestResourceStream(name)!;
}
