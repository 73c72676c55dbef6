using System.Text;

namespace Cvrp.Formats;

/// <summary>For a name that one cell gives and another refers to. Letter case, accents and the kind of space do not matter.</summary>
internal sealed class NameComparer : IEqualityComparer<string>
{
    public static NameComparer Instance { get; } = new();

    public bool Equals(string? x, string? y) => string.Equals(Fold(x), Fold(y), StringComparison.OrdinalIgnoreCase);

    public int GetHashCode(string obj) => StringComparer.OrdinalIgnoreCase.GetHashCode(Fold(obj)!);

    private static string? Fold(string? name) => name is null || Ascii.IsValid(name) ? name : string.Concat(name.Select(symbol =>
        char.IsWhiteSpace(symbol) ? " " : char.IsLetter(symbol) || symbol is >= '\u0300' and <= '\u036f'
            ? new Phrase($"{symbol}").Key
            : $"{symbol}"));
}
