namespace Cvrp.Formats;

/// <summary>What a header measures, by which a load finds its capacity: "Weight (kg)" and "Payload (t)" are both weight.</summary>
/// <param name="Name">Empty if the header says no more than "demand" or "capacity".</param>
/// <param name="Size">The kilograms or litres in its unit, if it names one.</param>
internal sealed record Measure(string Name, decimal? Size)
{
    private static readonly (string Name, WordList Words)[] Known =
    [
        ("weight", new("*weight* *gewicht* *poids* peso pesos mass masse massa masa kg kgs lb lbs t tons tonnes tonnen kilos kilograms "
            + "pounds waga vikt")),
        ("volume", new("*volum* m3 cbm cube cubic l litres liters liter litros litri gallons")),
        ("pallets", new("*pallet* *palett* palet palets pales paletes palety bancali")),
    ];

    private static readonly WordList Payload = new("payload nutzlast zuladung laadvermogen ladownosc portata");

    private static readonly WordList General = new(
        "demand* load quantity qty amount units size capacit* capacid* kapazit* cap max maximum maximal limit vehicle truck van pickup* "
            + "pick "
        + "up collect* returns backhaul* abhol* bedarf menge anzahl spaces places");

    /// <summary>Whether it is one of the measures that cannot be another word for each other.</summary>
    public bool IsKnown => Array.Exists(Known, known => known.Name == Name);

    public static bool IsPayload(string header) => Payload.IsIn(new(header));

    public static Measure Of(string header)
    {
        Phrase phrase = new(header);
        List<string> words = [.. phrase.Words, .. phrase.Remark];
        var name = Array.Find(Known, known => words.Exists(known.Words.Has)).Name ?? string.Concat(
            words.Where(word => !General.Has(word) && !Payload.Has(word) && !HeaderWords.Fillers.Has(word))
                .Select(word => word.TrimEnd('s')));
        return new(name, words.Select(SizeOf).FirstOrDefault(size => size is not null));
    }

    private static decimal? SizeOf(string unit) => unit switch
    {
        "kg" or "kgs" or "kilos" or "kilograms" or "l" or "litres" or "liters" or "liter" => 1,
        "t" or "tons" or "tonnes" or "tonnen" or "m3" or "cbm" => 1000,
        "lb" or "lbs" or "pounds" => 0.45359237m,
        _ => null,
    };
}
