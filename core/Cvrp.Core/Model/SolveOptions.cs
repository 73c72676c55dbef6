namespace Cvrp;

/// <summary>How to solve. The defaults give a searched plan with a lower bound in 10 seconds on all cores.</summary>
public sealed record SolveOptions
{
    internal const double DefaultSeconds = 10;
    internal const int MostThreads = 1024;
    internal const int MostCopies = 10_000;

    /// <summary>
    /// Wall clock for everything. When null it is 10 seconds, or unlimited if <see cref="Iterations"/> is set or
    /// <see cref="Improve"/> is off.
    /// </summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>
    /// Search iterations for each thread. The same iterations, seed and threads give the same routes, unless a time limit
    /// or a target gap ends the run first.
    /// </summary>
    public long? Iterations { get; init; }

    /// <summary>The seed of the search's random numbers.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>How many slices of work run side by side. When null, one for each core.</summary>
    public int? Threads { get; init; }

    /// <summary>Which of the paper's algorithms builds the first plan.</summary>
    public Algorithm Algorithm { get; init; }

    /// <summary>The paper's ε, between 0 and 1/3: the spacing of the guesses. When null, from 1/8 to as fine as time allows.</summary>
    public Fraction? Epsilon { get; init; }

    /// <summary>The paper's η, between 0 and 1/3: the least share of a vehicle for the greedy phase. When null, 1/5.</summary>
    public Fraction? Eta { get; init; }

    /// <summary>The paper's δ, between 0 and 1/2. When null, Average Greedy runs at both η and 1/3.</summary>
    public Fraction? Delta { get; init; }

    /// <summary>Instance copies for Average Greedy. When null, the fewest that the paper's analysis needs.</summary>
    public int? Copies { get; init; }

    /// <summary>Whether to search for a cheaper plan than the paper's.</summary>
    public bool Improve { get; init; } = true;

    /// <summary>Whether to prove a lower bound.</summary>
    public bool Bound { get; init; } = true;

    /// <summary>Stops as soon as <see cref="Plan.Gap"/> is at most this: 0.02 for 2%.</summary>
    public double? TargetGap { get; init; }

    /// <summary>The stop ids of an earlier plan's routes. It may lack new stops and name removed ones.</summary>
    public IReadOnlyList<IReadOnlyList<string>>? StartFrom { get; init; }

    /// <summary>With <see cref="StartFrom"/>: what it is worth to keep a stop on its vehicle. It is no part of the cost.</summary>
    public double MoveCost { get; init; }

    /// <summary>With <see cref="StartFrom"/>: what that plan has begun by this time stays as it is.</summary>
    public double? Now { get; init; }

    /// <summary>What one unit between the longest and the shortest working day is worth. It is no part of the cost.</summary>
    public double Balance { get; init; }

    /// <summary>Whether the search weighs something beside the cost, so that a proof about the cost is no reason to end it.</summary>
    internal bool IsSteered => MoveCost > 0 || Balance > 0;

    /// <summary>The time limit that applies; +∞ if there is none.</summary>
    internal double Seconds => TimeLimit?.TotalSeconds ?? (Iterations is null && Improve ? DefaultSeconds : double.PositiveInfinity);

    internal int ThreadCount => Threads ?? Environment.ProcessorCount;

    internal Fraction EpsilonOrDefault => Epsilon ?? new(1, 8);

    internal Fraction EtaOrDefault => Eta ?? new(1, 5);

    /// <summary>Throws an <see cref="InputException"/> for the first option that is out of range.</summary>
    internal void Validate()
    {
        var fault = this switch
        {
            _ when !(Seconds > 0) => $"time-limit is {Seconds}; it must be above 0 seconds",
            { Iterations: < 0 } => $"iterations is {Iterations}; it must be at least 0",
            { Threads: < 1 or > MostThreads } => $"threads is {Threads}; it must be from 1 to {MostThreads}",
            { Copies: < 1 or > MostCopies } => $"copies is {Copies}; it must be from 1 to {MostCopies}",
            { TargetGap: not (null or (>= 0 and < 1)) } => $"target-gap is {TargetGap}; it must be at least 0 and below 1 (100%)",
            { TargetGap: not null, Bound: false } => "target-gap needs the lower bound, which no-bound leaves out",
            { MoveCost: not (>= 0 and <= Limits.Magnitude) } => $"move-cost is {MoveCost}; it must be from 0 to 1e15",
            { Balance: not (>= 0 and <= Limits.Magnitude) } => $"balance is {Balance}; it must be from 0 to 1e15",
            { Now: not (null or (>= 0 and <= Limits.Magnitude)) } => $"now is {Now}; it must be from 0 to 1e15",
            _ when !Enum.IsDefined(Algorithm) => $"algorithm is {Algorithm}, which does not exist",
            _ when !IsBetweenZeroAnd(3, Epsilon) => $"epsilon is {Epsilon}; it must be above 0 and below 1/3",
            _ when !IsBetweenZeroAnd(3, Eta) => $"eta is {Eta}; it must be above 0 and below 1/3",
            _ when !IsBetweenZeroAnd(2, Delta) => $"delta is {Delta}; it must be above 0 and below 1/2",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException($"The option {fault}.");
        }

        static bool IsBetweenZeroAnd(int oneOver, Fraction? value) =>
            value is not { } set || (set.Numerator > 0 && set.IsBelow(1, oneOver));
    }
}
