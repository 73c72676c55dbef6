namespace Cvrp.Formats;

/// <summary>Knows the constraints that the solver cannot keep by the names that files give them, so that none is ignored.</summary>
internal static class Unsupported
{
    /// <summary>What a keyword, header or JSON member asks for, as a plural noun. Null if it is no known constraint.</summary>
    public static string? Named(string name)
    {
        var key = string.Concat(name.Split('(', '[')[0].Where(char.IsLetterOrDigit)).ToLowerInvariant();
        return key switch
        {
            "tw" or "twstart" or "twend" or "twearly" or "twlate" or "twopen" or "twclose" or "twfrom" or "twto" or "window" or "ready"
                or "readytime" or "duetime" or "earliest" or "latest" or "opentime" or "closetime" or "starttime" or "endtime"
                or "timefrom" or "timeto" or "deadline" or "cvrptw" or "vrptw" => "time windows",
            _ when Has("timewindow", "deliverywindow", "windowstart", "windowend", "zeitfenster", "releasetime") => "time windows",
            _ when Has("earliestarriv", "latestarriv", "earliesttime", "latesttime", "earlieststart", "lateststart") =>
                "time windows",
            "shipments" or "vrpb" or "vrpspd" or "pdptw" => "pickups",
            _ when key.StartsWith("pickup", StringComparison.Ordinal) || Has("backhaul") => "pickups",
            "depots" or "mdvrp" or "vehiclesdepotsection" => "several depots",
            "capacities" or "capacitysection" or "vehicletypes" or "hfvrp" => "vehicles of different kinds",
            "prize" or "prizesection" => "optional stops",
            "skills" or "requiredskills" or "vehiclesallowedclientssection" => "skills",
            _ => null,
        };

        bool Has(params string[] parts) => Array.Exists(parts, part => key.Contains(part, StringComparison.Ordinal));
    }
}
