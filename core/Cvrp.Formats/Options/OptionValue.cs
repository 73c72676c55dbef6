using System.Globalization;
using System.Numerics;

namespace Cvrp.Formats;

/// <summary>An option's text, with the ways to read it. Each says what it expected when the text is something else.</summary>
/// <param name="Subject">How a message about it begins.</param>
/// <param name="Text">What the user wrote.</param>
internal sealed record OptionValue(string Subject, string Text)
{
    private const double LongestSeconds = 1e9;

    /// <summary>The text, if it could be several numbers as well as one.</summary>
    public string? PossibleList => Text is [not '0', ..] && Text.AsSpan().ContainsAny(',', ' ') ? Text : null;

    public string NonEmpty() => Text.Length > 0 ? Text : throw Expected("a name");

    /// <summary>A switch that is present without a value is on.</summary>
    public bool Switch() => Text.ToLowerInvariant() switch
    {
        "" or "true" or "yes" or "1" => true,
        "false" or "no" or "0" => false,
        _ => throw Expected("true or false"),
    };

    /// <summary>True for the first word and false for the second.</summary>
    public bool Either(string first, string second) => OneOf(first, second) == 0;

    /// <summary>The index of the word.</summary>
    public int OneOf(params string[] words) =>
        Array.FindIndex(words, word => Text.Equals(word, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index
            ? index
            : throw Expected($"{string.Join(", ", words[..^1])} or {words[^1]}");

    public Backhauls Backhauls() => (Backhauls)OneOf("mixed", "last", "after-delivery");

    public T Whole<T>()
        where T : IBinaryInteger<T> =>
        T.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : throw Expected("a whole number");

    public int Count() => Whole<int>() is > 0 and var count ? count : throw Expected("a whole number from 1");

    public decimal Quantity() =>
        NumberSpelling.ReadDemand(Text, Mark(Text), out var value) is null && value > 0
            ? value
            : throw Expected("a number above 0, such as 1250 or 2.5");

    /// <summary>One for each kind of load: 1000/6, or a JSON array.</summary>
    public decimal[] Quantities() =>
        (JsonText.ListIn(Text)?.ConvertAll(item => item.ToString()) ?? [.. Text.Split(['/', ';'], StringSplitOptions.TrimEntries)])
            is { Count: > 0 and <= Limits.Capacities } parts
            ? [.. parts.Select(part => (this with { Text = part }).Quantity())]
            : throw Expected($"from 1 to {Limits.Capacities} numbers, such as 1000/6");

    public double Amount() =>
        NumberSpelling.ReadCost(Text, Mark(Text), out var value) is null
            ? value
            : throw Expected("a number from 0 to 1e15, such as 1250 or 2.5");

    public double Speed()
    {
        var number = Text.ToLowerInvariant().Replace("km/h", "").Trim();
        return NumberSpelling.ReadCost(number, Mark(number), out var value) is null && value is >= 0.01 and <= 10_000
            ? value
            : throw Expected("kilometres an hour from 0.01 to 10000, such as 40");
    }

    /// <summary>The seconds in the unit.</summary>
    public double TimeUnit() => TimeSpelling.UnitOf(Text.ToLowerInvariant()) ?? throw Expected("seconds, minutes or hours");

    /// <summary>A number, or a clock time as seconds after midnight.</summary>
    public double Time() =>
        TimeSpelling.ReadClock(Text) is { Date: null, Seconds: { } seconds } ? seconds
        : NumberSpelling.ReadCost(Text, Mark(Text), out var value) is null ? value
        : throw Expected("a clock time such as 10:30, or a number");

    /// <summary>An amount for each unit, or for each second if it is given as 30/h or 0.5/min.</summary>
    public double Rate() => Text.Split('/', StringSplitOptions.TrimEntries) is [var amount, var per]
        ? (this with { Text = amount }).Amount()
            / (TimeSpelling.UnitOf(per.ToLowerInvariant()) ?? throw Expected("like 0.5, 30/h or 2/min"))
        : Amount();

    public TimeSpan Seconds() =>
        NumberSpelling.Read(Text, Mark(Text), out double value) is null && value is > 0 and <= LongestSeconds
        ? TimeSpan.FromSeconds(value)
        : throw Expected("a number of seconds above 0");

    public double Share()
    {
        var number = Text.TrimEnd('%', ' ');
        var share = NumberSpelling.Read(number, Mark(number), out decimal value) is not null
            ? -1
            : Text.EndsWith('%') ? value / 100 : value;
        return share is >= 0 and < 1 ? (double)share : throw Expected("a share below 100%, such as 2% or 0.02");
    }

    public Fraction Fraction() => Cvrp.Fraction.TryParse(Text) ?? throw Expected("a decimal or a fraction, such as 0.2 or 1/3");

    public Algorithm Algorithm() => AlgorithmNames.Find(Text) ?? throw Expected($"one of {string.Join(", ", AlgorithmNames.All)}");

    public string Encoding() => SourceText.EncodingNamed(Text).WebName;

    public char Separator() => Text.ToLowerInvariant() switch
    {
        "," or "comma" => ',',
        ";" or "semicolon" => ';',
        "\t" or "\\t" or "tab" => '\t',
        _ => throw Expected("';' in quotes, ',' or tab"),
    };

    public Dictionary<string, string> Pairs()
    {
        Dictionary<string, string> pairs = [];
        if (Text is ['{', ..] && JsonText.ListIn($"[{Text}]") is [var named])
        {
            return named.EnumerateObject().All(member => pairs.TryAdd(member.Name.Trim(), member.Value.ToString()))
                ? pairs
                : throw Expected("an object with each header once");
        }

        foreach (var pair in Text.Split(','))
        {
            if (pair.Split('=', StringSplitOptions.TrimEntries) is not [var key, var value] || !pairs.TryAdd(key, value))
            {
                throw Expected("like 'Weight=demand,Time window=note', with each header once");
            }
        }

        return pairs;
    }

    // 2,5 is plain enough, but 1,250 is refused.
    private static DecimalMarks Mark(string text) => text.Contains(',') ? DecimalMarks.None : DecimalMarks.Point;

    private InputException Expected(string what) => new($"{Subject} is {UserText.Quote(Text)}; it must be {what}.");
}
