using System.Text;

namespace Cvrp.Formats;

/// <summary>Walks the words of a part of a VRPLIB file, whatever the line breaks.</summary>
internal ref struct VrplibTokens(ReadOnlySpan<byte> file, Range part)
{
    private readonly ReadOnlySpan<byte> text = file[..part.End];
    private int end = part.Start.Value;

    /// <summary>The offset of the current word in the file.</summary>
    public int Start { get; private set; }

    public readonly ReadOnlySpan<byte> Current => text[Start..end];

    public readonly string Text => Encoding.UTF8.GetString(Current);

    /// <summary>Semicolons and quotes are what a spreadsheet leaves between the words.</summary>
    public static bool IsBlank(byte character) => character is <= (byte)' ' or (byte)';' or (byte)'"';

    public static int Count(ReadOnlySpan<byte> file, Range part)
    {
        var count = 0;
        for (VrplibTokens tokens = new(file, part); tokens.MoveNext();)
        {
            count++;
        }

        return count;
    }

    /// <summary>Passes what follows the current word on its line, and returns it.</summary>
    public string RestOfLine()
    {
        var rest = text[end..].IndexOf((byte)'\n') is >= 0 and var length ? text.Slice(end, length) : text[end..];
        end += rest.Length;
        return Encoding.UTF8.GetString(rest).Trim(' ', '\t', '\r', ';', '"');
    }

    public bool MoveNext()
    {
        var at = end;
        while (at < text.Length && (IsBlank(text[at]) || text[at] == '#'))
        {
            at = text[at] != '#' ? at + 1 : text[at..].IndexOf((byte)'\n') is >= 0 and var rest ? at + rest : text.Length;
        }

        Start = at;
        while (at < text.Length && !IsBlank(text[at]))
        {
            at++;
        }

        end = at;
        return end > Start;
    }
}
