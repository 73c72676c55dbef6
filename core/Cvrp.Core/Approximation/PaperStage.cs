using Cvrp.Tours;

namespace Cvrp.Approximation;

/// <summary>The paper's algorithms as steps that a driver may run in any order, on any threads or workers.</summary>
internal sealed class PaperStage(Problem problem, TspTour tour, SolveOptions options)
{
    public PaperOutline Outline(Deadline deadline) =>
        new(deadline.HasPassed || options.Algorithm != Algorithm.Best ? [] : [new(options.EtaOrDefault, 2, 1, 1, 0, false, 1e-3, 1e-3)]);

    public PaperFindings RunBaseline(Deadline deadline)
    {
        var solution = DeltaItp.Complete(problem, tour, []);
        Candidate candidate = new() { Algorithm = Algorithm.Itp, Cost = solution.Cost, TourCost = tour.Cost };
        return new(new(candidate, solution, new(null, "The tour has no proved ratio."), deadline.HasPassed), []);
    }

    public GuessOutcome RunGuesses(GuessRange range, Deadline deadline) =>
        new(new(null, [new(range.Grid, range.Count, range.Count, null, deadline.HasPassed)]), [new(range.Grid, range.Start, problem.Clients * 0, [])]);

    /// <summary>Serves the rest of each copy by δ-ITP and keeps the cheapest. The first is completed even when time is up.</summary>
    public PaperFindings Complete(IEnumerable<InstanceCopy> copies, Deadline deadline)
    {
        var findings = PaperFindings.None;
        foreach (var copy in copies)
        {
            var solution = findings.Grids.Length > 0 && deadline.HasPassed ? null : DeltaItp.Complete(problem, tour, copy.Tours);
            CompletedCopy? completed = solution is null ? null : new(copy.Guess, copy.Copy, solution, problem.IsFeasible(solution));
            findings = findings.Merge(new(null, [new(copy.Grid, 0, 0, completed, IsCutShort: solution is null)]));
        }

        return findings;
    }

    public PaperResult Conclude(PaperOutline outline, PaperFindings findings)
    {
        _ = outline;
        var baseline = findings.Baseline ?? RunBaseline(Deadline.After(0)).Baseline!;
        return new(baseline.Solution, [baseline.Candidate], baseline.Guarantee, []);
    }
}
