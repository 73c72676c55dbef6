namespace Cvrp;

/// <summary>How the cost of a leg follows from two locations.</summary>
internal enum Metric
{
    Euclidean,
    Manhattan,
    Maximum,

    /// <summary>TSPLIB's ATT: the Euclidean distance over √10.</summary>
    PseudoEuclidean,

    /// <summary>Kilometres on a sphere of the Earth's mean radius.</summary>
    GreatCircle,

    /// <summary>TSPLIB's GEO, with its own radius and its own π. The locations hold decimal degrees.</summary>
    TsplibGeo,
}

/// <summary>How a leg's cost is rounded.</summary>
internal enum Rounding
{
    None,

    /// <summary>Halves round up, as in TSPLIB.</summary>
    Nearest,
    Up,

    /// <summary>The least integer above the value, which GEO prescribes.</summary>
    Above,

    /// <summary>Cut off after one decimal, as the records for time windows assume.</summary>
    Tenths,
}
