namespace Cvrp.Formats;

/// <summary>What is known about the unit of a table of legs. The default is nothing.</summary>
/// <param name="Kilometres">In one unit, if it is a known length.</param>
/// <param name="Seconds">In one unit, if it is a known time.</param>
/// <param name="IsTime">Whether the legs are times, in whatever unit.</param>
internal readonly record struct LegUnit(double? Kilometres, double? Seconds = null, bool IsTime = false)
{
    private const double Mile = 1.609344;

    /// <summary>From words such as "distances in metres" or "Time (min)".</summary>
    public static LegUnit Named(string name)
    {
        Phrase phrase = new(name);
        List<string> words = [.. phrase.Remark, .. phrase.Words];
        var seconds = words.Select(TimeSpelling.UnitOf).FirstOrDefault(unit => unit is not null);
        return seconds is not null || HeaderWords.Duration.IsIn(phrase)
            ? new(null, seconds, IsTime: true)
            : new(words.Select(KilometresIn).FirstOrDefault(unit => unit is not null));
    }

    public static double? KilometresIn(string word) => word switch
    {
        "m" or "metres" or "meters" or "meter" => 0.001,
        "mi" or "mile" or "miles" or "mph" => Mile,
        _ => word is "km" or "kms" or "kmh" || word.StartsWith("kilomet", StringComparison.Ordinal) ? 1 : null,
    };
}
