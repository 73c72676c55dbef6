using System.CommandLine;
using Cvrp.Approximation.Ratio;
using Cvrp.Formats;

namespace Cvrp.Cli;

/// <summary><c>cvrp ratio</c>: the computer-assisted part of the paper's proof.</summary>
internal static class RatioCommand
{
    public static Command Create()
    {
        Command command = new("ratio", "Certify the paper's ratio α + 1.659 by interval arithmetic. Exit 1 if that fails.");
        Option<string> target = new("--target")
        {
            Description = $"The constant that both greedy bounds' minimum must stay below. Default {RatioProof.PaperConstant}.",
            HelpName = "number",
        };
        command.Add(target);
        command.SetAction((parsed, cancellation) => Task.FromResult(Certify(ReadTarget(parsed.GetValue(target)), cancellation)));
        return command.WithExamples("cvrp ratio", "cvrp ratio --target 1.6588");
    }

    private static double ReadTarget(string? text) =>
        text is null ? RatioProof.PaperConstant : (double)new OptionValue("The option target", text).Quantity();

    private static int Certify(double target, CancellationToken cancellation)
    {
        var (isCertified, boxes, highest) = RatioProof.Attempt(target, Deadline.After(double.PositiveInfinity, cancellation));
        cancellation.ThrowIfCancellationRequested();
        var claim = $"min(Ĉ_η, Ĉ_1/3) < α + {target}";
        var point = $"α + {highest.Value:F7} at r = {highest.R:F5}, m = {highest.M:F5}, λ = {highest.Lambda:F5}";
        Console.WriteLine(
            isCertified ? $"Certified: {claim} on the whole prism, in {boxes} boxes.\nHighest value seen: {point}."
            : highest.Value >= target ? $"Refused: {claim} is false.\nThe minimum is {point}."
            : $"Refused: {claim} is still undecided after {boxes} boxes.\nHighest value seen: {point}.");
        if (isCertified && target < RatioProof.PaperConstant)
        {
            Console.WriteLine(
                $"This does not lower the ratio: the prism covers only the instances where C_M ≥ α + {RatioProof.PaperConstant}.");
        }

        return isCertified ? ExitCode.Done : ExitCode.Failed;
    }
}
