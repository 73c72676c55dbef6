using System.Text;
using System.Text.Unicode;

namespace Cvrp.Formats;

/// <summary>A text file as UTF-8, however it was saved. Every reader of text starts here.</summary>
internal sealed class SourceText
{
    private const int WesternCodePage = 1252;

    private SourceText(InputFile file, ReadOnlyMemory<byte> bytes) => (File, Bytes) = (file, bytes);

    public InputFile File { get; }

    public ReadOnlyMemory<byte> Bytes { get; }

    public ReadOnlySpan<byte> Span => Bytes.Span;

    public static SourceText Decode(InputFile file, string? encodingName, List<string> warnings)
    {
        var bytes = Unwrapped(ToUtf8(file, encodingName, warnings));
        if (!bytes.Span.Contains((byte)'\n') && bytes.Span.Contains((byte)'\r'))
        {
            // The classic Mac ends a line with CR alone.
            var copy = bytes.ToArray();
            copy.AsSpan().Replace((byte)'\r', (byte)'\n');
            bytes = copy;
        }

        return bytes.Span.Trim(" \t\r\n"u8).IsEmpty ? throw file.Fault("the file is empty") : new(file, bytes);
    }

    public static Encoding EncodingNamed(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return int.TryParse(name, out var codePage) ? Encoding.GetEncoding(codePage) : Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"The encoding {UserText.Quote(name)} is unknown; windows-1250 and shift_jis are examples.", error);
        }
    }

    /// <summary>The place of a byte, for a message. It counts from the start, so it is not for every row.</summary>
    public string LineAt(int offset) => $"line {Span[..offset].Count((byte)'\n') + 1}";

    /// <summary>The text with no-break spaces, which pasting from a page leaves behind, as ordinary ones.</summary>
    public SourceText WithPlainSpaces() =>
        Span.IndexOf("\u00a0"u8) < 0
            ? this
            : new(File, Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(Span).Replace('\u00a0', ' ')));

    private static Encoding? WideEncodingOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xfe, 0xff, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xff, 0xfe, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xfe, 0xff, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private static ReadOnlyMemory<byte> ToUtf8(InputFile file, string? encodingName, List<string> warnings)
    {
        var bytes = file.Content.Span;
        var encoding = WideEncodingOf(bytes);
        if (encoding is null && Utf8.IsValid(bytes))
        {
            return file.Content;
        }

        if (encoding is null && bytes.TrimEnd((byte)0).Contains((byte)0))
        {
            throw file.Fault("this is not a text file; save it as CSV, xlsx, JSON or VRPLIB");
        }

        if (bytes.Length > InputLimits.FileBytes / 2)
        {
            throw file.Fault("a file of this size must be saved as UTF-8");
        }

        encoding ??= encodingName is null ? null : EncodingNamed(encodingName);
        if (encoding is null)
        {
            warnings.Add($"{file.Name} is not UTF-8, and was read as windows-1252. If names look wrong, set --encoding.");
        }

        return Encoding.UTF8.GetBytes(encoding?.GetChars(file.Content.ToArray()) ?? AsWestern(bytes));
    }

    /// <summary>Keeps whatever is valid UTF-8, because a file that two programs have edited may hold both.</summary>
    private static char[] AsWestern(ReadOnlySpan<byte> bytes)
    {
        var (western, text, length) = (CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!, new char[bytes.Length], 0);
        while (!bytes.IsEmpty)
        {
            Utf8.ToUtf16(bytes, text.AsSpan(length), out var read, out var written, replaceInvalidSequences: false);
            var stray = bytes.Slice(read, Math.Min(1, bytes.Length - read));
            length += written + western.GetChars(stray, text.AsSpan(length + written));
            bytes = bytes[(read + stray.Length)..];
        }

        return text[..length];
    }

    /// <summary>Without byte-order marks, the Ctrl-Z with which DOS ends a file, and a Markdown code fence.</summary>
    private static ReadOnlyMemory<byte> Unwrapped(ReadOnlyMemory<byte> bytes)
    {
        while (bytes.Span.StartsWith("\ufeff"u8))
        {
            bytes = bytes["\ufeff"u8.Length..];
        }

        return bytes.Span.StartsWith("```"u8) && bytes.Span.IndexOf((byte)'\n') is >= 0 and var fenceEnd
            ? bytes[fenceEnd..].TrimEnd("` \r\n"u8)
            : bytes.TrimEnd("\0\u001a"u8);
    }
}
