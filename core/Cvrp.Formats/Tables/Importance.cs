namespace Cvrp.Formats;

/// <summary>Whether a plan may leave a stop out: its prize, its priority or rank, or a column that says yes or no.</summary>
internal sealed class Importance(RuleLayout layout, RuleCells cells)
{
    private static readonly (int Priority, WordList Words)[] Levels =
    [
        (0, new("optional")),
        (1, new("low lowest c niedrig basse faible baja bassa laag")),
        (5, new("normal medium standard b mittel moyenne normale media normaal")),
        (25, new("high a hoch haute alta hoog yes x true")),
        (100, new("urgent critical highest top vip veryhigh dringend urgente")),
    ];

    private static readonly WordList Must = new("must required mandatory muss pflicht obligatoire obligatorio");

    private readonly int? prize = layout.Find(Role.Prize), priority = layout.Find(Role.Priority), rank = layout.Find(Role.Rank);
    private readonly int? optional = layout.Find(Role.Optional), required = layout.Find(Role.Required);

    private double LastRank => field > 0 ? field : field = layout.Table.Rows.Max(
        row => NumberSpelling.Read(row[rank!.Value], DecimalMarks.Point, out double place) is null ? place : 1);

    public Stop AddTo(Stop stop, Row row)
    {
        if ((prize ?? priority ?? rank ?? optional ?? required) is null)
        {
            return stop;
        }

        // In a table, a prize of 0 is an unfilled cell, and a stop without a priority beside others with one is the least important.
        var isTable = layout.Table.Json is null;
        var worth = cells.Amount(row, prize, "prize") is { } amount && (amount > 0 || !isTable) ? amount : (double?)null;
        var mayBeLeft = cells.Flag(row, optional, "answer") ?? !cells.Flag(row, required, "answer")
            ?? (required is not null && isTable ? true : optional is not null && isTable && worth is null ? false : null);
        if (mayBeLeft == false || (priority is { } column && Must.Names(row[column])))
        {
            return stop;
        }

        var level = LevelIn(row) ?? (worth is null && (mayBeLeft == true || (isTable && (priority ?? rank) is not null)) ? 0 : null);
        return stop with { Prize = worth, Priority = level };
    }

    private int? LevelIn(Row row)
    {
        if (cells.Whole(row, rank, "rank", Limits.Priority) is { } place)
        {
            return (int)Math.Clamp(LastRank + 1 - place, 0, Limits.Priority);
        }

        if (cells.IsBlank(row, priority) || !row[priority!.Value].Any(char.IsLetter))
        {
            return cells.Whole(row, priority, "priority", Limits.Priority);
        }

        var key = new Phrase(row[priority.Value]).Key;
        var (level, words) = Array.Find(Levels, level => level.Words.Has(key));
        if (words is null && !CellWords.No.Names(row[priority.Value]))
        {
            cells.Fault(row, priority.Value, "priority",
                $"is not a number from 0 to {Limits.Priority}, nor low, normal, high, urgent or must");
        }

        return level;
    }
}
