namespace Cvrp.Formats;

/// <summary>Finds the role that a header claims, by the user's word or by <see cref="HeaderWords"/>.</summary>
internal static class HeaderClaims
{
    public const string AssignableRoles = "id, demand, x, y, lat, lon, latlon, lonlat, xy, type, capacity, vehicles, service, "
        + "window, opens, closes, setup, release, pickup, deliverto, shipment, skills, allowed, depot, prize, priority, rank, optional, "
        + "required or note";

    public static Claim Of(string header, ReadOptions options)
    {
        foreach (var (named, role) in options.Columns ?? Enumerable.Empty<KeyValuePair<string, string>>())
        {
            if (named.Equals(header, StringComparison.OrdinalIgnoreCase))
            {
                return new(RoleNamed(role), Certainty.Assigned, Rank: -1);
            }
        }

        return Of(header);
    }

    public static Claim Of(string header)
    {
        Phrase phrase = new(header);
        var withoutUnit = phrase.Words is [_, .., var last] && Array.IndexOf(HeaderWords.Units, last) >= 0
            ? phrase.Key[..^last.Length]
            : phrase.Key;
        var hasLoadUnit = phrase.Remark is [var unit] && HeaderWords.LoadUnits.Has(unit);
        for (var rank = 0; rank < HeaderWords.Lines.Length && phrase.Key.Length > 0; rank++)
        {
            var (role, certainty, words) = HeaderWords.Lines[rank];
            var isKnown = words.Has(phrase.Key) || words.Has(withoutUnit)
                || (certainty == Certainty.Loose && (IsMadeOf(phrase, words) || (role == Role.Demand && hasLoadUnit)));
            if (!isKnown || (role == Role.Id && hasLoadUnit))
            {
                continue;
            }

            var isOtherMeasure = role != Role.X && role != Role.Y && role != Role.Prize && HeaderWords.OtherMeasures.IsIn(phrase);
            if (certainty == Certainty.Firm)
            {
                return new(role == Role.Demand && isOtherMeasure ? Role.OtherMeasure : role, certainty, rank);
            }

            // "Slot no" is a number on a shelf.
            if (!isOtherMeasure && !(role == Role.Demand && IsAboutALoad(phrase))
                && !(role == Role.Window && phrase.Words[^1] is "no" or "nr"))
            {
                return new(role, certainty, rank);
            }
        }

        return Claim.None;
    }

    public static string NameOf(Role role) => role.ToString().ToLowerInvariant();

    private static bool IsMadeOf(Phrase phrase, WordList words)
    {
        var hasOwnWord = false;
        foreach (var word in phrase.Words)
        {
            // "Open 2" and "open2" are the second of several.
            var letters = word.AsSpan().TrimEnd("0123456789").ToString();
            var isOwn = words.Has(word) || words.Has(letters);
            if (!isOwn && letters.Length > 0 && !HeaderWords.Fillers.Has(word))
            {
                return false;
            }

            hasOwnWord |= isOwn;
        }

        return hasOwnWord;
    }

    private static bool IsAboutALoad(Phrase phrase) =>
        HeaderWords.AboutALoad.Has(phrase.Words[^1]) || HeaderWords.BeforeALoad.Has(phrase.Words[0]);

    private static Role RoleNamed(string name) =>
        name.All(char.IsLetter) && Enum.TryParse<Role>(name, ignoreCase: true, out var role)
        && role is <= Role.Service or (>= Role.Window and < Role.RouteEnd)
            ? role
            : throw new InputException($"The option columns names the role {UserText.Quote(name)}; use {AssignableRoles}.");
}
