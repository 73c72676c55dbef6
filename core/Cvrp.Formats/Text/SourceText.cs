using System.Text;
using System.Text.Unicode;

namespace Cvrp.Formats;

/// <summary>A text file as UTF-8, however it was saved. Every reader of text starts here.</summary>
internal sealed class SourceText
{
    private const int WesternCodePage = 1252;

    static SourceText() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    private SourceText(InputFile file, ReadOnlyMemory<byte> bytes) => (File, Bytes) = (file, bytes);

    public InputFile File { get; }

    public ReadOnlyMemory<byte> Bytes { get; }

    public ReadOnlySpan<byte> Span => Bytes.Span;

    public static SourceText Decode(InputFile file, string? encodingName, List<string> warnings)
    {
        var bytes = file.Content;
        if (WideEncodingOf(bytes.Span) is { } wide)
        {
            bytes = Transcode(file, wide);
        }
        else if (bytes.Span.TrimEnd((byte)0).Contains((byte)0))
        {
            throw file.Fault("this is not a text file; save it as CSV, xlsx, JSON or VRPLIB");
        }
        else if (!Utf8.IsValid(bytes.Span))
        {
            bytes = Transcode(file, encodingName is null ? Encoding.GetEncoding(WesternCodePage) : EncodingNamed(encodingName));
            if (encodingName is null)
            {
                warnings.Add($"{file.Name} is not UTF-8 and was read as windows-1252. If names look wrong, set --encoding.");
            }
        }

        while (bytes.Span.StartsWith("\ufeff"u8))
        {
            bytes = bytes["\ufeff"u8.Length..];
        }

        // DOS ends a file with Ctrl-Z, and the classic Mac ends a line with CR alone.
        bytes = bytes.TrimEnd("\0\u001a"u8);
        if (!bytes.Span.Contains((byte)'\n') && bytes.Span.Contains((byte)'\r'))
        {
            var copy = bytes.ToArray();
            copy.AsSpan().Replace((byte)'\r', (byte)'\n');
            bytes = copy;
        }

        return bytes.Span.Trim(" \t\r\n"u8).IsEmpty ? throw file.Fault("the file is empty") : new(file, bytes);
    }

    public static Encoding EncodingNamed(string name)
    {
        try
        {
            return int.TryParse(name, out var codePage) ? Encoding.GetEncoding(codePage) : Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException($"The encoding {UserText.Quote(name)} is unknown; windows-1250 and shift_jis are examples.", error);
        }
    }

    /// <summary>The place of a byte, for a message. It counts from the start, so it is not for every row.</summary>
    public string LineAt(int offset) => $"line {Span[..offset].Count((byte)'\n') + 1}";

    /// <summary>The text with no-break spaces, which pasting from a page leaves behind, as ordinary ones.</summary>
    public SourceText WithPlainSpaces() =>
        Span.IndexOf("\u00a0"u8) < 0 ? this : new(File, Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(Span).Replace('\u00a0', ' ')));

    private static Encoding? WideEncodingOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xfe, 0xff, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xff, 0xfe, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xfe, 0xff, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private static byte[] Transcode(InputFile file, Encoding encoding) =>
        file.Content.Length > InputLimits.FileBytes / 2
            ? throw file.Fault("a file of this size must be saved as UTF-8")
            : Encoding.UTF8.GetBytes(encoding.GetString(file.Content.Span));
}
