namespace Cvrp.Formats;

/// <summary>What a column of a table of vehicles is for.</summary>
internal enum VehicleRole
{
    Unknown,
    Note,
    Id,
    Count,
    Available,
    Capacity,
    FixedCost,
    DistanceCost,
    TimeCost,
    DrivingCost,
    Speed,
    SpeedFactor,
    Profile,
    Start,
    End,
    OpenStart,
    OpenEnd,
    Returns,
    Shift,
    ShiftStart,
    ShiftEnd,
    MaxDuration,
    MaxDistance,
    MaxDriving,
    MaxStops,
    Skills,

    /// <summary>Yes or no under the name of a skill, such as "Tail lift".</summary>
    Feature,
    Reload,
    ReloadTime,
    Break,
    BreakWindow,
    BreakStart,
    BreakEnd,

    /// <summary>A list of JSON objects.</summary>
    Breaks,

    /// <summary>A place by its coordinates or address, which belongs among the stops.</summary>
    Place,
    Trips,
}

/// <summary>The headers of a table of vehicles. They are made of a few kinds of word, in any order.</summary>
internal static class VehicleWords
{
    /// <summary>From the best name for a vehicle to the worst.</summary>
    public static readonly WordList[] Names =
    [
        new("id vehicleid truckid vanid code"),
        new("name vehiclename vehicle van truck fahrzeug vehicule vehiculo veicolo voertuig pojazd nom nombre nome naam bezeichnung label"),
        new("no nr vehicleno vehiclenumber plate *plate reg registration kennzeichen immatriculation matricula targa kenteken"),
        new("kind type vehicletype vehiclekind trucktype class model typ fahrzeugtyp art tipo soort category"),
        new("driver drivername fahrer chauffeur conductor autista technician"),
    ];

    public static readonly WordList Any = new("any all unlimited infinite inf nolimit beliebig unbegrenzt alle illimite ilimitado");
    public static readonly WordList Open = new("open none anywhere laststop firststop noreturn offen ouvert abierto");

    private static readonly WordList Note = new("note notes comment* remark* description phone email colour color bemerkung* notiz*");
    private static readonly WordList Count = new(
        "count number quantity qty amount vehicles vans trucks available numvehicles numberofvehicles noofvehicles vehiclecount howmany "
        + "fleetsize anzahl nombredevehicules quantite cantidad numero quantita aantal liczba");

    private static readonly WordList Available = new("available active inservice use verfugbar aktiv disponible");
    private static readonly WordList Rest = new("break breaks lunch rest *pause pausen* pausa descanso pauze przerwa");
    private static readonly WordList Reload = new("reload* refill* nachlad* recharg* recarga herladen multitrip");
    private static readonly WordList Cost = new(
        "cost costs rate price wage currency eur usd gbp *kosten *preis cout couts coste costo custo koszt");
    private static readonly WordList Speed = new(
        "speed *geschwindigkeit vitesse velocidad velocidade velocita snelheid predkosc kmh mph kph");
    private static readonly WordList Stops = new("stops stopps drops visits jobs tasks deliveries customers orders arrets paradas fermate");
    private static readonly WordList Driving = new("driving drive travel fahrzeit lenkzeit conduite conduccion guida rijtijd");
    private static readonly WordList Distance = new("distan* km kms kilomet* mile miles mi mileage range *strecke reichweite afstand");
    private static readonly WordList Most = new(
        "max maximum maximal* maxima maximo longest limit length duration *dauer duree duracion durata");
    private static readonly WordList Time = new(
        "time times hour hours hourly h hr min minute minutes duration day window shift *schicht* *zeit *zeiten *stunde *stunden *dauer "
        + "heure heures horaire* duree hora horas horario* turno jornada orario ore uur uren *tijd *tijden dienst");

    private static readonly WordList Depot = new(
        "depot* home base location place hub warehouse yard *lager standort *depot entrepot almacen");
    private static readonly WordList Destination = new("return* end* ziel* eind* final arrivee");
    private static readonly WordList Coordinate = new("lat latitude lon lng long longitude x y coordinates gps address postcode");
    private static readonly WordList Skills = new(
        "skill skills equipment features capabilities qualifi* ausstattung fahigkeit* competen* habilidad*");
    private static readonly WordList Capacity = new(
        "capacit* capacid* *kapazit* cap payload nutzlast zuladung laadvermogen ladownosc portata");

    /// <summary>Where a header has two meanings, the values decide.</summary>
    public static VehicleRole RoleOf(string header, List<string> cells)
    {
        Phrase phrase = new(header);
        var side = HeaderWords.SideOf(phrase);
        var (isRange, isFlag) = (cells.Exists(WindowSpelling.IsRange),
            cells.Count > 0 && cells.TrueForAll(cell => CellWords.Flag(cell) is not null));
        var isTime = cells.Exists(cell => WindowSpelling.Read(cell) is [{ IsOneTime: true }]);
        var isCount = cells.TrueForAll(cell => char.IsAsciiDigit(cell[0]) || cell[0] == '-' || Any.Names(cell));
        return phrase.Key switch
        {
            "" => VehicleRole.Unknown,
            "profile" => VehicleRole.Profile,
            "openstart" => VehicleRole.OpenStart,
            "openend" or "open" or "openroute" or "oneway" when isFlag => VehicleRole.OpenEnd,
            "return" or "returns" or "returntodepot" or "returnstodepot" or "roundtrip" or "ruckkehr" when isFlag => VehicleRole.Returns,
            _ when Available.Has(phrase.Key) && isFlag && !isCount => VehicleRole.Available,
            _ when Count.Has(phrase.Key) && (isCount || phrase.Key == "count") => VehicleRole.Count,
            _ when Array.Exists(Names, names => names.Has(phrase.Key)) || phrase.Key == "number" => VehicleRole.Id,
            _ when Has(Note) => VehicleRole.Note,
            _ when Has(Rest) => cells.Exists(cell => cell is ['[', ..] && cell.Contains('{')) ? VehicleRole.Breaks
                : isRange ? VehicleRole.BreakWindow
                : phrase.Words.Contains("after") ? VehicleRole.Unknown
                : Sided(VehicleRole.BreakStart, VehicleRole.BreakEnd, VehicleRole.Break),
            _ when Has(Reload) => Has(Time) ? VehicleRole.ReloadTime : VehicleRole.Reload,
            _ when Has(Cost) || phrase.Words is ["per", _] => CostOf(phrase),
            _ when Has(Speed) || phrase.Key == "kmh" => phrase.Key.Contains("fa") ? VehicleRole.SpeedFactor : VehicleRole.Speed,
            _ when Has(Coordinate) => VehicleRole.Place,
            _ when phrase.Words[^1] is "trips" or "tours" or "touren" => VehicleRole.Trips,
            _ when Has(Stops) => VehicleRole.MaxStops,
            _ when Has(Distance) => VehicleRole.MaxDistance,
            _ when Has(Driving) => VehicleRole.MaxDriving,
            _ when Has(Skills) => VehicleRole.Skills,
            _ when Has(Capacity) || IsLoad(phrase) => VehicleRole.Capacity,
            _ when Has(Depot) => side == Role.Closes || Destination.Has(phrase.Words[0]) ? VehicleRole.End : VehicleRole.Start,
            _ when isRange && (Has(Time) || side is not null || Available.Has(phrase.Key) || phrase.Key == "availability") =>
                VehicleRole.Shift,
            _ when side is not null => Has(Time) || isTime
                ? Sided(VehicleRole.ShiftStart, VehicleRole.ShiftEnd, default)
                : Sided(VehicleRole.Start, VehicleRole.End, default),
            _ when Has(Time) && (Has(Most) || phrase.Words[^1] is "hours" or "arbeitszeit" or "stunden") => VehicleRole.MaxDuration,
            "shift" or "schicht" or "window" or "timewindow" => VehicleRole.Shift,
            _ => isFlag && !isCount ? VehicleRole.Feature : VehicleRole.Unknown,
        };

        bool Has(WordList words) => words.IsIn(phrase);

        VehicleRole Sided(VehicleRole opens, VehicleRole closes, VehicleRole neither) =>
            side == Role.Opens ? opens : side == Role.Closes ? closes : neither;
    }

    private static VehicleRole CostOf(Phrase phrase) =>
        phrase.Key.Contains("overtime") || phrase.Words[^1] is "stop" or "drop" or "kg" ? VehicleRole.Unknown
        : Distance.IsIn(phrase) || phrase.Key.StartsWith("km", StringComparison.Ordinal) ? VehicleRole.DistanceCost
        : Driving.IsIn(phrase) ? VehicleRole.DrivingCost
        : phrase.Words.Concat(phrase.Remark)
            .Any(word => word is "time" or "hourly" or "stundenkosten" || TimeSpelling.UnitOf(word) is not null)
            ? VehicleRole.TimeCost
        : phrase.Key.Contains("variab") || phrase.Key.Contains("unit") ? VehicleRole.DistanceCost
        : VehicleRole.FixedCost;

    private static bool IsLoad(Phrase phrase) =>
        HeaderClaims.Of(string.Join(
            ' ', phrase.Words.Concat(phrase.Remark).Where(word => !Most.Has(word) && word is not ("spaces" or "places"))))
            .Role == Role.Demand;
}
