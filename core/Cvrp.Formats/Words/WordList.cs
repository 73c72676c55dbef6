namespace Cvrp.Formats;

/// <summary>Words as a <see cref="Phrase"/> spells them. A * at either end stands for any letters, for words that are compounded.</summary>
internal sealed class WordList
{
    private readonly HashSet<string> whole = [];
    private readonly List<string> stems = [];

    public WordList(string words)
    {
        foreach (var word in words.Split(' '))
        {
            if (word.Contains('*'))
            {
                stems.Add(word);
            }
            else
            {
                whole.Add(word);
            }
        }
    }

    public bool Has(string word)
    {
        foreach (var stem in stems)
        {
            var letters = stem.AsSpan().Trim('*');
            if (stem[0] != '*' ? word.AsSpan().StartsWith(letters) : stem[^1] != '*' ? word.AsSpan().EndsWith(letters)
                : word.AsSpan().IndexOf(letters) >= 0)
            {
                return true;
            }
        }

        return whole.Contains(word);
    }

    /// <summary>Whether the phrase as a whole is in the list.</summary>
    public bool Names(string text) => Has(new Phrase(text).Key);

    /// <summary>Whether any word of the phrase, or of its remark, is in the list.</summary>
    public bool IsIn(Phrase phrase) => phrase.Words.Exists(Has) || phrase.Remark.Exists(Has);
}
