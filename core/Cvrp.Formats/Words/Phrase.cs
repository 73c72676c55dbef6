using System.Globalization;
using System.Text;

namespace Cvrp.Formats;

/// <summary>A header or a name cut into words in lower case, without accents and punctuation.</summary>
internal sealed class Phrase
{
    private const string Accented = "àáâãäåąçćčďèéêëęěğìíîïıİłñńňòóôõöøőřśšşťùúûüůűýźżž³";
    private const string Plain = "aaaaaaacccdeeeeeegiiiiiilnnnooooooorssstuuuuuuyzzz3";

    /// <summary>East Asian keyboards type full-width forms of the ASCII characters.</summary>
    private const int FullWidthOffset = 0xfee0;

    public Phrase(string text)
    {
        var remark = text.AsSpan().IndexOfAny('(', '[') is > 0 and var bracket ? bracket : text.Length;
        (Words, Remark) = (Cut(text.AsSpan(0, remark)), Cut(text.AsSpan(remark)));
        Key = string.Concat(Words);
        foreach (var symbol in text)
        {
            if (char.GetUnicodeCategory(symbol) == UnicodeCategory.CurrencySymbol)
            {
                Remark.Add("currency");
            }
        }
    }

    /// <summary>The words before any bracket: "grossWeight (kg)" has "gross" and "weight".</summary>
    public List<string> Words { get; }

    /// <summary>The words in the brackets, and "currency" for a sign such as €.</summary>
    public List<string> Remark { get; }

    /// <summary>The <see cref="Words"/> run together, so that it does not matter how they were joined.</summary>
    public string Key { get; }

    /// <summary>The <see cref="Key"/> and the remark.</summary>
    public string AllLetters => Key + string.Concat(Remark);

    private static List<string> Cut(ReadOnlySpan<char> text)
    {
        List<string> words = [];
        StringBuilder word = new();
        for (var at = 0; at < text.Length; at++)
        {
            var letter = Accented.IndexOf(char.ToLowerInvariant(text[at])) is >= 0 and var accent ? Plain[accent]
                : text[at] is >= '\uff01' and <= '\uff5e' ? (char)(text[at] - FullWidthOffset) : text[at];
            if (char.GetUnicodeCategory(letter) == UnicodeCategory.NonSpacingMark)
            {
                continue;
            }

            if (!char.IsLetterOrDigit(letter) || (at > 0 && char.IsUpper(text[at]) && char.IsLower(text[at - 1])))
            {
                EndWord();
            }

            if (char.IsLetterOrDigit(letter))
            {
                word.Append(char.ToLowerInvariant(letter));
            }
        }

        EndWord();
        return words;

        void EndWord()
        {
            if (word.Length > 0)
            {
                words.Add(word.ToString());
                word.Clear();
            }
        }
    }
}
