namespace Cvrp.Formats;

/// <summary>What a column is for.</summary>
internal enum Role
{
    /// <summary>The planner's own, passed on to the driver sheets.</summary>
    Note,
    Id,
    Demand,
    X,
    Y,
    Lat,
    Lon,
    Type,
    Capacity,
    ServiceTime,
}

/// <summary>The headers that people use.</summary>
internal static class ColumnNames
{
    /// <summary>The rank of a role that the user has assigned.</summary>
    public const int Assigned = -1;

    public static readonly string[] Units =
        ["kg", "lbs", "lb", "tons", "t", "m3", "l", "units", "km", "m", "deg", "degrees", "dd", "wgs84", "min"];

    // Where a table has several columns for one role, the one from the earliest line wins.
    private static readonly (Role Role, string Names)[] Synonyms =
    [
        (Role.Id, "id stopid"),
        (Role.Id, "customerid clientid locationid siteid storeid nodeid orderid deliveryid kundennummer kundennr"),
        (Role.Id, "stop node customerno custno customernumber customercode stopno stopnumber orderno ordernumber"),
        (Role.Id, "name stopname customername clientname locationname sitename storename nom nombre nome naam"),
        (Role.Id, "customer client location site store shop kunde cliente klant code ref reference label"),
        (Role.Id, "no nr number order place address"),
        (Role.Demand, "demand demands bedarf nachfrage demande demanda domanda vraag"),
        (Role.Demand, "weight load quantity qty amount volume size units pallets parcels packages boxes cases kg lbs orderquantity"
            + " orderqty ordersize orderweight totalweight gewicht menge poids quantité quantite peso cantidad quantità aantal"),
        (Role.X, "x xcoord xcoordinate coordx posx xpos easting"),
        (Role.Y, "y ycoord ycoordinate coordy posy ypos northing"),
        (Role.Lat, "lat latitude gpslat geolat breitengrad latitud latitudine breedtegraad"),
        (Role.Lat, "breite"),
        (Role.Lon, "lon lng long longitude gpslon gpslng geolon längengrad laengengrad longitud longitudine lengtegraad"),
        (Role.Lon, "länge laenge"),
        (Role.Type, "isdepot depot"),
        (Role.Type, "type stoptype locationtype nodetype kind role typ tipo"),
        (Role.Capacity, "capacity vehiclecapacity truckcapacity kapazität"),
        (Role.ServiceTime, "servicetime serviceduration serviceminutes service"),
    ];

    private static readonly Dictionary<string, (Role Role, int Rank)> ByKey = Synonyms
        .SelectMany((line, rank) => line.Names.Split(' ').Select(name => KeyValuePair.Create(name, (line.Role, rank))))
        .ToDictionary();

    /// <summary>Lower-case letters and digits, without a remark in brackets: "Weight (kg)" gives "weight".</summary>
    public static string KeyOf(string header) =>
        string.Concat((header.IndexOfAny(['(', '[']) is > 0 and var remark ? header[..remark] : header).Where(char.IsLetterOrDigit))
            .ToLowerInvariant();

    /// <summary>A lower rank is a stronger claim to the role.</summary>
    public static (Role Role, int Rank) RoleOf(string header, ReadOptions options)
    {
        foreach (var (named, role) in options.Columns ?? Enumerable.Empty<KeyValuePair<string, string>>())
        {
            if (named.Equals(header, StringComparison.OrdinalIgnoreCase))
            {
                return (RoleNamed(role), Assigned);
            }
        }

        var key = KeyOf(header);
        return Units.Where(unit => key.EndsWith(unit, StringComparison.Ordinal) && HasOwnWord(header, unit))
            .Select(unit => key[..^unit.Length])
            .Prepend(key)
            .Select(name => ByKey.GetValueOrDefault(name))
            .FirstOrDefault(known => known.Role != Role.Note);
    }

    // "weight_kg" and "weightKg" end in a unit, but "not" is no "no" in tonnes.
    private static bool HasOwnWord(string header, string unit) =>
        header.LastIndexOf(unit, StringComparison.OrdinalIgnoreCase) is > 0 and var at
        && (!char.IsLetter(header[at - 1]) || (char.IsUpper(header[at]) && char.IsLower(header[at - 1])));

    private static Role RoleNamed(string name) =>
        name.All(char.IsLetter) && Enum.TryParse<Role>(name, ignoreCase: true, out var role) && role <= Role.Type
            ? role
            : throw new InputException(
                $"The option columns names the role {UserText.Quote(name)}; use id, demand, x, y, lat, lon, type or note.");
}
