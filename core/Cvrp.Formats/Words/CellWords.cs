namespace Cvrp.Formats;

/// <summary>The words that mean something in the cells below a header, and in the names of sheets.</summary>
internal static class CellWords
{
    /// <summary>These name a depot also as one word of several, as in "Main warehouse".</summary>
    public static readonly WordList Depot = new(
        "*depot depo warehouse hub dc *lager entrepot almacen deposito armazem magazzino magazijn magazyn sklad склад 仓库 倉庫");

    /// <summary>These do so only when they stand alone.</summary>
    public static readonly WordList DepotAlone = new(
        "start origin base home homebase hq headquarters yard plant factory garage terminal wh distributioncenter distributioncentre "
        + "startpoint startingpoint zentrale betriebshof werk basis depart usine plateforme inicio origen bodega cedis "
        + "centrodedistribucion fabrica partenza sede distributiecentrum loods baza");

    public static readonly WordList RouteEnd = new(
        "end finish destination enddepot depotend endpoint routeend endlocation returndepot depotreturn returntodepot ende ziel "
        + "zieldepot endpunkt fin final arrivee llegada fine arrivo einde eind eindpunt fim koniec");

    public static readonly WordList Pickup = new(
        "pickup pickups backhaul collect collection abholung abholen enlevement ramasse collecte recogida ritiro ophalen coleta "
        + "recolha odbior");

    public static readonly WordList Total = new(
        "total totals grandtotal sum summe gesamt gesamtsumme totaal totale suma summa razem итого");

    public static readonly WordList Yes = new("1 true yes y x ja j oui si sim tak wahr vrai");

    public static readonly WordList No = new("0 false no n nein nee non nao nie falsch faux");

    /// <summary>Beside a number, these make it a time of day.</summary>
    public static readonly WordList OClock = new("am pm h hs hrs uhr uur u");

    /// <summary>These join the times of a window.</summary>
    public static readonly WordList BetweenTimes = new("to and bis und a et de y e tot en do t z");

    public static readonly WordList PartOfDay = new(
        "am pm morning noon midday afternoon evening vormittag* nachmittag* morgens mittags abends matin apresmidi manana tarde mattina "
        + "pomeriggio ochtend middag");

    public static readonly WordList FleetSheet = new(
        "vehicles fleet trucks vans vehicle vehicletypes fahrzeuge fuhrpark flotte vehicules vehiculos flota veicoli flotta voertuigen "
        + "wagenpark frota pojazdy");

    /// <summary>Null for a cell that is neither yes nor no.</summary>
    public static bool? Flag(string cell) => cell is "✓" or "✔" ? true
        : cell.Length > 10 || cell is ['-' or '[', ..] ? null
        : Yes.Names(cell) ? true
        : No.Names(cell) ? false
        : null;
}
