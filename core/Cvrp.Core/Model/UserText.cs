namespace Cvrp;

/// <summary>Puts a user's text into a message so that it cannot forge a line or steer a terminal.</summary>
internal static class UserText
{
    private const int LongestQuote = 60;

    public static string Quote(string text) => $"'{Printable(text.Length > LongestQuote ? text[..LongestQuote] + "…" : text)}'";

    public static string Printable(string text) =>
        text.Any(IsHidden) ? string.Concat(text.Select(c => IsHidden(c) ? $"\\u{(int)c:x4}" : c.ToString())) : text;

    // Control characters, Unicode's line breaks, and the marks that change the direction of writing.
    private static bool IsHidden(char c) => char.IsControl(c) || c is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
}
