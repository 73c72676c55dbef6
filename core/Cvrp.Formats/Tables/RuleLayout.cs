namespace Cvrp.Formats;

/// <summary>The columns of a table of stops that state rules.</summary>
internal sealed class RuleLayout
{
    private readonly Role[] roles;
    private readonly ILookup<Role, int> columns;

    /// <param name="table">The stops.</param>
    /// <param name="roles">For each column; a note for one that states no rule.</param>
    public RuleLayout(Table table, Role[] roles)
    {
        (Table, this.roles, columns) = (table, roles, Enumerable.Range(0, roles.Length).ToLookup(column => roles[column]));
        Windows = WindowColumns.Of(table, [.. With(Role.Window)], [.. With(Role.Opens)], [.. With(Role.Closes)]);
        (Service, Setup, Release) = (Time(Role.Service), Time(Role.Setup), Time(Role.Release));
        IsEmpty = Array.TrueForAll(roles, role => role == Role.Note);

        TimeColumn? Time(Role role) => Find(role) is { } column ? new(table, column, IsLength: role != Role.Release) : null;
    }

    public Table Table { get; }

    public bool IsEmpty { get; }

    public WindowColumns Windows { get; }

    public TimeColumn? Service { get; }

    public TimeColumn? Setup { get; }

    public TimeColumn? Release { get; }

    /// <summary>Whether the service times are in the unit of the costs, and only count toward a route's length.</summary>
    public bool IsLengthOnly { get; init; }

    public IEnumerable<TimeColumn> Times => [.. Windows.All, .. new[] { Service, Setup, Release }.OfType<TimeColumn>()];

    /// <summary>Whether a row may have its goods elsewhere than under the demand.</summary>
    public bool HasOtherGoods => columns.Contains(Role.Pickup) || columns.Contains(Role.DeliverTo) || columns.Contains(Role.Shipment);

    public Role this[int column] => roles[column];

    public IEnumerable<int> With(Role role) => columns[role];

    public int? Find(Role role) => !columns.Contains(role) ? null
        : columns[role].ToList() is var found && found is [var only] ? only
        : throw Table.Grid.Fault(
            Table.Header.Position,
            $"{string.Join(" and ", found.Select(column => UserText.Quote(Table.Header[column])))} could each be the "
                + $"{HeaderClaims.NameOf(role)}; pass one on with --columns {UserText.Quote($"{Table.Header[found[^1]]}=note")}",
            found.ConvertAll(column => Table.Header[column]));
}
