namespace Cvrp.Formats;

/// <summary>The one table of the headers that people use. <see cref="HeaderClaims"/> applies it.</summary>
internal static class HeaderWords
{
    /// <summary>
    /// A header gets the role of the first line that knows it, and among several columns for one role the earliest line wins.
    /// A firm line knows whole headers. A loose line also knows those that are made of its words and of <see cref="Fillers"/>.
    /// </summary>
    public static readonly Line[] Lines =
    [
        Firm(Role.Release, "*releasetime*"),
        Firm(Role.Window, "tw twstart twend twearly twlate twopen twclose twfrom twto window ready readytime duetime earliest latest "
            + "opentime closetime starttime endtime timefrom timeto deadline cvrptw vrptw *timewindow* *deliverywindow* *windowstart* "
            + "*windowend* *zeitfenster* *earliestarriv* *latestarriv* *earliesttime* *latesttime* *earlieststart* "
            + "*lateststart*"),
        Firm(Role.Pickup, "pickup* *backhaul* shipments vrpb vrpspd pdptw"),
        Firm(Role.Depot, "depots mdvrp vehiclesdepotsection"),
        Firm(Role.VehicleKinds, "capacities capacitysection vehicletypes hfvrp"),
        Firm(Role.Prize, "prize prizesection"),
        Firm(Role.Skills, "skills requiredskills vehiclesallowedclientssection"),

        Firm(Role.Id, "id stopid"),
        Firm(Role.Id, "customerid clientid locationid siteid storeid nodeid orderid deliveryid kundennummer kundennr"),
        Firm(Role.Id, "stop node customerno custno customernumber customercode stopno stopnumber orderno ordernumber"),
        Firm(Role.Id, "name stopname customername clientname locationname sitename storename nom nombre nome naam"),
        Firm(Role.Id, "customer client location site store shop kunde cliente klant code ref reference label"),
        Firm(Role.Id, "no nr number order place address"),
        Firm(Role.Demand, "demand demands bedarf nachfrage demande demanda domanda vraag"),
        Firm(Role.Demand, "weight load quantity qty amount volume size units pallets parcels packages boxes cases kg lbs orderquantity "
            + "orderqty ordersize orderweight totalweight gewicht menge poids quantite peso cantidad quantita aantal"),
        Firm(Role.X, "x xcoord xcoordinate coordx posx xpos easting"),
        Firm(Role.Y, "y ycoord ycoordinate coordy posy ypos northing"),
        Firm(Role.Lat, "lat latitude gpslat geolat breitengrad latitud latitudine breedtegraad"),
        Firm(Role.Lon, "lon lng long longitude gpslon gpslng geolon langengrad laengengrad longitud longitudine lengtegraad"),
        new(Role.Lat, Certainty.Twofold, new("breite breedte szerokosc sirka bredd bredde")),
        new(Role.Lon, Certainty.Twofold, new("lange laenge lengte dlugosc delka langd lengde")),
        Firm(Role.Type, "isdepot depot"),
        Firm(Role.Type, "type stoptype locationtype nodetype kind role typ tipo"),
        Firm(Role.Capacity, "capacity vehiclecapacity truckcapacity kapazitat"),
        Firm(Role.Service, "servicetime serviceduration serviceminutes service"),

        Loose(Role.LatLon, "latlon latlng latlong gpslatlon latitudelongitude latitudlongitud latitudinelongitudine breitelange"),
        Loose(Role.LonLat, "lonlat lnglat longlat longitudelatitude longitudlatitud longitudinelatitudine"),
        Loose(Role.XY, "xy"),
        Loose(Role.Lat, "lat *latitud* *breitengrad* geografischebreite szerokoscgeo* zemepisnasirka breddegrad enlem широта 纬度 緯度"),
        Loose(Role.Lon, "lon lng long *longitud* *langengrad* geografischelange dlugoscgeo* zemepisnadelka lengdegrad længdegrad boylam "
            + "долгота 经度 経度"),
        Loose(Role.X, "x rechtswert ostwert xkoordinate"),
        Loose(Role.Y, "y hochwert nordwert ykoordinate"),
        Loose(Role.Place, "coord* koordinat* geokoordinat* gps geo geocode geolocation geometry geom wkt point position posizione "
            + "posicion ubicacion localisation wspolrzedne координаты"),
        Loose(Role.Capacity, "capacity capacite capacidad capacidade capacita capaciteit kapazitaet payload nutzlast ladownosc"),
        Loose(Role.Vehicles, "vehicles numvehicles vehiclecount fleetsize fahrzeuge vehicules vehiculos veicoli voertuigen"),
        Loose(Role.Service, "service servicing unload unloading offload offloading dwell handling duration minutes mins loadtime "
            + "loadingtime stoptime stopminutes droptime visittime onsite timeonsite timeatstop entlade* ablade* standzeit* "
            + "haltezeit* stoppzeit* servicezeit* aufenthalt* *dauer minuten duree dechargement tempsdarret duracion duracao servicio "
            + "servico descarga minutos tiempodeparada durata scarico servizio sosta minuti lostijd* stoptijd* servicetijd* laadtijd* "
            + "duur rozladun* obslugi postoju"),
        Loose(Role.Setup, "setup setuptime parkingtime rustzeit ruestzeit"),
        Loose(Role.Release, "release released goodsready readyatdepot"),
        Loose(Role.RouteEnd, "enddepot endingdepot finaldepot returndepot returnto endlocation endpoint endlat* endlon* endlng endx endy "
            + "routeend endsat enddepotid zieldepot einddepot depotfinal depotdarrivee depotdefin depotderetour depositofinal*"),
        Loose(Role.Window, "open opens opening close closes closing hours slot timeslot from to until till before after due duedate by "
            + "start end earliest latest deadline cutoff arrival appointment window time deliverytime von bis ab spatest* fruhest* "
            + "*offnung* geoffnet offnet schliesst schließt schluss lieferzeit* uhrzeit *termin frist ouverture fermeture horaire* "
            + "heure heures creneau plage avant apres debut fin apertura cierre chiusura horario* hora franja ventana desde hasta antes "
            + "inicio orario orari fascia finestra entro dalle alle abertura fecho janela openingstijd* *venster* sluit* vanaf tot "
            + "uiterlijk godzin* okno otwarci* zamknieci* oppettid*"),
        Loose(Role.Pickup, "pickup collect collection collections returns empties abhol* ruckhol* rucknahme* retour retouren retours "
            + "leergut enlevement ramasse collecte recogida recogidas devoluciones ritiro ritiri ophalen coleta recolha odbior"),
        Loose(Role.Depot, "depot depotid depotname depotno depotcode servedfrom fromdepot"),
        Loose(Role.Priority, "prio priority priorit* priorid* priorytet"),
        Loose(Role.Prize, "prize penalty"),
        Loose(Role.Optional, "optional optionnel facultatif opcional"),
        Loose(Role.Required, "mandatory required mustserve pflicht obligatoire obligatorio"),
        Loose(Role.Skills, "skill skills requires needs qualifikation* fahigkeit* competence* habilidad* competenz* vaardighe*"),
        Loose(Role.Allowed, "vehicletype trucktype requiredvehicle* vehiclerequired allowedvehicle* permittedvehicle* fahrzeugtyp "
            + "fahrzeugart typedevehicule tipodevehiculo tipoveicolo tipodiveicolo voertuigtype"),
        Loose(Role.Demand, "*weight* *gewicht* *volum* *pallet* *palett* *menge *quantit* *quantidade* *cantidad* *poids* peso pesos "
            + "mass masse massa masa demand load qty qte amount count units pieces pcs items parcels packages boxes cases crate "
            + "crates cartons totes cages rollcages trays kegs bags bottles bins containers drums cube cubic cbm ldm litres liters "
            + "gallons tonnes tons kilos kilograms pounds kg kgs lb lbs m3 anzahl stuck stueck stk kisten kasten kartons pakete kolli "
            + "colli packstucke rollcontainer rollis lademeter ladung liter tonnen colis caisses cagettes cajas bultos paquetes "
            + "palets pales unidades litros carga caixas paletes pacotes casse cassette pacchi bancali pezzi litri carico aantal "
            + "kratten dozen pakketten stuks hoeveelheid lading waga ciezar ilosc objetosc palet palety paczki skrzynki vikt vægt "
            + "vekt volym antal antall pallar paller hmotnost mnozstvi objem paino agirlik miktar вес кг масса объем объём количество "
            + "重量 数量 体积"),
        new(Role.Demand, Certainty.Twofold, new("charge")),
        Loose(Role.Type, "art soort rodzaj category kategorie categorie categoria тип"),
        Loose(Role.Id, "id code name nom no nr number ref client cliente nummer numero numer codigo codice kod kundenname klantnummer "
            + "klantnaam account filiale klient kund nazwa navn namn nimi nazev zakaznik musteri magasin tienda negozio winkel loja "
            + "клиент название 客户 名称"),
    ];

    /// <summary>Under these, the ids of other rows make shipments. Anything else is a note.</summary>
    public static readonly WordList DeliverTo = new(
        "deliverto deliverat shipto dropoff dropoffat dropat destination liefernan lieferan livrera");

    /// <summary>Under these, a name that a pickup and a delivery share makes a shipment.</summary>
    public static readonly WordList Shipment = new(
        "shipment shipmentid shipmentno pair pairid order orderid orderno job jobid request requestid sendung auftrag envoi envio");

    public static readonly WordList Vehicle = new("vehicle vehicles van truck fahrzeug vehicule vehiculo veicolo voertuig");

    /// <summary>Beside "pickup", these say where or when, and not how much.</summary>
    public static readonly WordList AboutAPickup = new(
        "lat* lon* lng x y id no nr *time* *window* date *address* location point *code zip index ref phone duration service minutes min");

    /// <summary>Words that leave a header's meaning as it is.</summary>
    public static readonly WordList Fillers = new(
        "of the at in on per no not than later earlier nb nbr nr num number n de du des d la le del di da do van der total gross net "
        + "order ordered deliver delivery delivered deliveries drop arrive must customer client cust stop site store home assigned "
        + "required estimated est avg time temps tiempo tempo zeit tijd czas hour min h s sec seconds gps geo coord coordinate "
        + "decimal deg degrees wgs84 brut bruto brutto netto neto lordo totale totaal gesamt liefern lieferung anlieferung kunde "
        + "livraison livrer entrega entregar consegna consegnare levering leveren cliente klant klienta dostawy nombre numero liczba "
        + "limite horaria oraria coordenada coordinata coordonnee");

    /// <summary>What may follow a header or a number. A unit that ends in another comes before it.</summary>
    public static readonly string[] Units =
        ["kg", "lbs", "lb", "tons", "t", "m3", "m³", "l", "units", "pcs", "km", "m", "deg", "degrees", "dd", "wgs84", "min"];

    /// <summary>These make a load of any header that has them in brackets.</summary>
    public static readonly WordList LoadUnits = new("kg kgs lb lbs t tons tonnes m3 cbm ldm l litres liters pcs stk pallets");

    public static readonly WordList Minutes = new("min mins minute minutes minuten minuti minutos minut minuter mn");

    /// <summary>Money and lengths, which are neither a load nor a place nor a time.</summary>
    public static readonly WordList OtherMeasures = new(
        "currency eur euro euros usd gbp chf pln sek nok dkk czk cad aud brl inr price cost value invoice cod *preis *wert prix montant "
        + "precio importe prezzo importo prijs sales revenue discount cm mm inch inches");

    /// <summary>As a header's last word, these say that it is about a load and is none: "Pallet no", "Weight limit".</summary>
    public static readonly WordList AboutALoad = new(
        "id no nr number *nummer *nr code ref *type *typ *art class *klasse group category band unit *einheit limit max capacity time "
        + "*zeit *tijd date height width length");

    /// <summary>The same as its first word: "Max weight", "Tipo pallet".</summary>
    public static readonly WordList BeforeALoad = new(
        "max maximum maximal maximales min minimum annual id code codice codigo type tipo");

    /// <summary>Times under these tell what has happened or how far it is, and ask for nothing.</summary>
    public static readonly WordList Records = new(
        "created creation ordered order booked placed received updated modified exported timestamp last previous travel drive driving "
        + "erstellt angelegt geandert bestell* auftrag* letzte* fahrzeit fahrtzeit commande cree pedido creado ordine creato besteld");

    /// <summary>German and Dutch headers, beside which the O after a longitude is Ost or oost.</summary>
    public static readonly WordList WhereOIsEast = new(
        "breite* lange* breedte* lengte* koordinat* kunde* klant* naam *gewicht* *menge bedarf anzahl aantal kisten paletten kratten");

    /// <summary>Romance headers, beside which it is ouest, oeste or ovest.</summary>
    public static readonly WordList WhereOIsWest = new(
        "longitud longitudine coordonnees coordenadas nom nombre nome cliente poids peso quantite cantidad quantita quantidade demande "
        + "demanda domanda colis bultos");

    /// <summary>The columns of a list of legs. pandas calls the first two levels.</summary>
    public static readonly WordList From = new(
        "from* origin* source* src start* level0 von de depart origen desde da van origem partenza od z");

    public static readonly WordList To = new(
        "to toid toindex toname tonode tostop tolocation destin* dest dst target* end* level1 nach bis ziel* a vers arrivee hasta naar "
        + "arrivo do");

    public static readonly WordList Distance = new(
        "*dist* km kilomet* miles meters metres m length *entfernung* *strecke* afstand odleglosc");

    public static readonly WordList Duration = new(
        "*time* *durat* durac* duree *dauer *zeit temps tiempo tempo *tijd czas min minut* sec seconds");

    private static readonly WordList Opens = new(
        "open opens opening from after start starts begin early earliest* ready* twstart twearly twopen twfrom opentime starttime timefrom "
        + "*windowstart* von ab *beginn fruhest* *offnung offnet geoffnet ouverture apres debut apertura desde inicio dalle inizio "
        + "abertura "
        + "vanaf van od otwarci* shiftstart departure abfahrt depart");

    private static readonly WordList Closes = new(
        "close closes closing to until till before by due* end ends finish late latest* deadline cutoff twend twlate twclose twto "
        + "closetime endtime timeto *windowend* bis *ende spatest* schliesst schließt *schluss frist fermeture avant fin cierre chiusura "
        + "hasta antes limite entro alle fine fecho sluit* tot uiterlijk eind* zamknieci* shiftend");

    /// <summary>Which end of a window a header names, if just one. "Latest start" closes it, and "Not before" opens it.</summary>
    public static Role? SideOf(Phrase header)
    {
        var words = header.Words.ConvertAll(word => word.AsSpan().TrimEnd("0123456789").ToString());
        var isTurned = words.Exists(word => word is "not" or "no" or "nicht" or "pas");
        var (opens, closes) = (words.Exists(Opens.Has), words.Exists(Closes.Has));
        return words.Exists(word => word.StartsWith("earliest", StringComparison.Ordinal) || word == "earlier") ? Role.Opens
            : words.Exists(word => word.StartsWith("latest", StringComparison.Ordinal) || word == "later") ? Role.Closes
            : opens && closes
                ? (words is ["open" or "opens" or "opening" or "geoffnet", .., var last] && !words.Contains("from") && Closes.Has(last)
                && !last.StartsWith("clos", StringComparison.Ordinal) ? Role.Closes : null)
            : opens || closes ? (opens != isTurned ? Role.Opens : Role.Closes)
            : null;
    }

    private static Line Firm(Role role, string words) => new(role, Certainty.Firm, new(words));

    private static Line Loose(Role role, string words) => new(role, Certainty.Loose, new(words));

    public sealed record Line(Role Role, Certainty Certainty, WordList Words);
}
