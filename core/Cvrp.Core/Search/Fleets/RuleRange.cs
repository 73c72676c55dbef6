namespace Cvrp.Search;

/// <summary>The rules that a kernel is compiled for, so that the usual fleet does not pay for those that it lacks.</summary>
internal interface IRuleRange
{
    /// <inheritdoc cref="FleetSpace.IsUsual"/>
    static abstract bool IsUsual { get; }
}

internal readonly struct UsualRules : IRuleRange
{
    public static bool IsUsual => true;
}

internal readonly struct AnyRules : IRuleRange
{
    public static bool IsUsual => false;
}
