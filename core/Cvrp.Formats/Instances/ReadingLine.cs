using System.Text;

namespace Cvrp.Formats;

/// <summary>Says in one line how a file was read.</summary>
internal static class ReadingLine
{
    private const int MostNotes = 12;

    /// <summary>Empty for an instance that was made in code.</summary>
    public static string Of(Instance instance)
    {
        List<string> parts = [];
        List<string> notes = [];
        foreach (var (role, source, remark) in instance.ReadAs)
        {
            var text = UserText.Quote(source) + (remark is null ? "" : $" ({remark})");
            (role == "note" ? notes : parts).Add(role == "note" ? text : $"{role} {text}");
        }

        StringBuilder line = new(string.Join(", ", parts));
        if (notes.Count > 0)
        {
            line.Append(notes.Count == 1 ? "; note " : "; notes ").AppendJoin(", ", notes.Take(MostNotes));
            line.Append(notes.Count > MostNotes ? $" and {notes.Count - MostNotes} more" : "");
        }

        return line.ToString();
    }
}
