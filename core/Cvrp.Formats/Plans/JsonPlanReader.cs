using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>Reads the JSON plan. Unknown members are skipped, so a later release may add some without a new version.</summary>
internal static class JsonPlanReader
{
    public static StatedPlan ReadStated(SourceText source) => JsonText.Guarded(source, () =>
    {
        var root = RootOf(source);
        return new StatedPlan(root["routes"].Items(StopsOf), root["cost"].IfSet(cost => cost.Decimal));
    });

    public static Plan ReadWhole(SourceText source) => JsonText.Guarded(source, () =>
    {
        var root = RootOf(source);
        return new Plan
        {
            Name = root["name"].Text,
            Cost = root["cost"].Number,
            LowerBound = root["lowerBound"].OptionalNumber,
            BoundMethod = root["boundMethod"].IsSet ? root["boundMethod"].Text : null,
            Routes = root["routes"].Items(RouteOf),
            Changes = JsonChanges.Read(root.Value, source.File),
            Unserved = root["unserved"].IsSet
                ? root["unserved"].Items(left => new UnservedStop(left["stop"].Text, left["reason"].Text))
                : [],
            Guarantee = new(root["guarantee"]["ratio"].OptionalNumber, root["guarantee"]["reason"].Text),
            Candidates = root["candidates"].Items(CandidateOf),
            History = root["history"].IsSet
                ? root["history"].Items(at => new CostAtTime(at["seconds"].Number, at["cost"].Number))
                : [],
            Warnings = root["warnings"].Items(warning => warning.Text),
        };
    });

    private static Node RootOf(SourceText source)
    {
        var reader = JsonText.ReaderOf(source.Span);
        Node root = new(source.File, "", JsonElement.ParseValue(ref reader));
        reader.Read();
        return root["formatVersion"].OptionalNumber is { } version && version != JsonPlanWriter.FormatVersion
            ? throw source.File.Fault(
                $"the plan has formatVersion {version}, and this release reads only {JsonPlanWriter.FormatVersion}; update cvrp")
            : root;
    }

    private static Route RouteOf(Node route) => new(StopsOf(route), route["load"].Decimal, route["cost"].Number)
    {
        Line = route["line"].IsSet ? Polyline.Decode(route["line"].Text) ?? throw route["line"].IsNot("an encoded polyline") : null,
    };

    // Another solver's plan may have members of these names in a shape of its own.
    private static StopList StopsOf(Node route)
    {
        if (route.Value.ValueKind == JsonValueKind.Array)
        {
            return new(null, route.Items(stop => stop.Text));
        }

        var vehicle = route["vehicle"].Value.ValueKind is JsonValueKind.String or JsonValueKind.Number ? route["vehicle"].Text : null;
        var stops = route["stops"].Items(stop => stop.Text);
        var hasTimes = route["departure"].Value.ValueKind == JsonValueKind.Number && route["end"].Value.ValueKind == JsonValueKind.Number
            && route["schedule"].Value.Items().Select(call => call.Member("stop").ToString()).SequenceEqual(stops);
        return new(vehicle, stops) { Times = hasTimes ? TimesOf(route) : null };
    }

    private static Timetable TimesOf(Node route) => new(
        route["departure"].Number,
        route["end"].Number,
        route["schedule"].Items(call => new StopTimes(call["arrival"].Number, call["start"].Number, call["departure"].Number)),
        route["breaks"].IsSet
            ? route["breaks"].Items(rest =>
                new BreakTimes(int.CreateSaturating(rest["after"].Count), rest["start"].Number, rest["end"].Number))
            : []);

    private static Candidate CandidateOf(Node node) => new()
    {
        Algorithm = AlgorithmNames.Find(node["algorithm"].Text) ?? throw node["algorithm"].IsNot("a known algorithm"),
        Delta = node["delta"].OptionalNumber,
        Epsilon = node["epsilon"].OptionalNumber,
        Cost = node["cost"].OptionalNumber,
        Feasible = node["feasible"].IfSet(flag => flag.Boolean),
        Savings = node["savings"].OptionalNumber,
        TourCost = node["tourCost"].OptionalNumber,
        Guess = node["guess"].IsSet ? node["guess"].Items(mass => mass.Number) : null,
        Guesses = node["guesses"].IfSet(count => count.Count),
        Tried = node["tried"].IfSet(count => count.Count),
        Successful = node["successful"].IfSet(count => count.Count),
        Copies = node["copies"].IfSet(count => int.CreateSaturating(count.Count)),
        Exact = node["exact"].IfSet(flag => flag.Boolean),
    };

    /// <summary>A value that knows its path, for messages. A missing member is a node that is not set.</summary>
    private sealed record Node(InputFile File, string Path, JsonElement Value)
    {
        public bool IsSet => Value.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

        public string Text => Value.ValueKind switch
        {
            JsonValueKind.String => Value.GetString()!,
            JsonValueKind.Number => Value.GetRawText(),
            _ => throw IsNot("a string"),
        };

        public double Number => IsSet && NumberSpelling.Read(Value.ToString(), DecimalMarks.Point, out double number) is null
            ? number
            : throw IsNot("a number");

        public decimal Decimal => IsSet && NumberSpelling.Read(Value.ToString(), DecimalMarks.Point, out decimal number) is null
            ? number
            : throw IsNot("a number");

        public long Count => long.CreateSaturating(Decimal);

        public bool Boolean =>
            Value.ValueKind is JsonValueKind.True or JsonValueKind.False ? Value.GetBoolean() : throw IsNot("true or false");

        public double? OptionalNumber => IfSet(node => node.Number);

        public Node this[string name] => new(
            File,
            Path.Length == 0 ? name : $"{Path}.{name}",
            Value.ValueKind == JsonValueKind.Object
                ? Value.EnumerateObject().Where(member => name.Equals(member.Name, StringComparison.OrdinalIgnoreCase))
                    .Select(member => member.Value).FirstOrDefault()
                : throw IsNot("an object"));

        public T? IfSet<T>(Func<Node, T> read)
            where T : struct => IsSet ? read(this) : null;

        public T[] Items<T>(Func<Node, T> read) => Value.ValueKind == JsonValueKind.Array
            ? [.. Value.EnumerateArray().Select((item, index) => read(new(File, $"{Path}[{index}]", item)))]
            : throw IsNot("an array");

        public InputException IsNot(string expected) =>
            File.Fault($"{(Path.Length == 0 ? "the plan" : Path)} {(IsSet ? "is not" : "is missing; it must be")} {expected}");
    }
}
