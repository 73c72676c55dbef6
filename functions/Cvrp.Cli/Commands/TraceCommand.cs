using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Cvrp.Approximation;

namespace Cvrp.Cli;

/// <summary><c>cvrp trace</c>: the steps of one Average Greedy instantiation.</summary>
internal static class TraceCommand
{
    public static Command Create()
    {
        Command command = new("trace", "Print each step of one Average Greedy run as a JSON line.");
        InstanceArguments input = new(command, "delta", "eta", "epsilon", "copies");
        input.Flag("delta").Description = "The paper's δ, the threshold of the potentials. Default: η.";
        Option<string> guess = new("--guess")
        {
            Description = "One copy's bucket masses in cost units, one for each bucket. Default: all zero.",
            HelpName = "mass,mass",
        };
        command.Add(guess);
        command.SetAction((parsed, cancellation) =>
        {
            var (instance, options) = input.Load(parsed);
            CommandRunner.Warn(instance.Warnings);
            Trace(instance, options, parsed.GetValue(guess), cancellation);
            return Task.FromResult(ExitCode.Done);
        });
        return command.WithExamples("cvrp trace instance.vrp --delta 1/3 --eta 1/5 --epsilon 1/8 --guess 120,0 --copies 4");
    }

    private static void Trace(Instance instance, SolveOptions options, string? guessText, CancellationToken cancellation)
    {
        options.Validate();
        Problem problem = new(instance);
        Buckets buckets = new(problem, options.EpsilonOrDefault);
        var guess = guessText is null ? new double[buckets.Count] : ParseGuess(guessText, buckets.Count, options.EpsilonOrDefault);
        var deadline = Deadline.After(double.PositiveInfinity, cancellation);
        var delta = options.Delta ?? options.EtaOrDefault;
        var greedy = AverageGreedy.Build(problem, options with { Algorithm = Algorithm.AverageGreedy }, delta, buckets, deadline);
        var run = greedy?.Run(guess, deadline) ?? throw new OperationCanceledException(cancellation);
        if (!greedy.Pool.IsExact)
        {
            CommandRunner.Warn(["There are too many tours to list, so each step chose among the tours of near neighbours."]);
        }

        foreach (var step in run.Steps)
        {
            var stops = greedy.Pool[step.Tour].ToArray().Select(client => $"\"{JsonEncodedText.Encode(instance[client].Id)}\"");
            Console.WriteLine($"{{\"copy\": {step.Copy}, \"stops\": [{string.Join(", ", stops)}], \"phi\": {step.Phi}}}");
        }

        if (run.HasFailed)
        {
            Console.WriteLine("{\"failed\": true}");
        }
    }

    private static double[] ParseGuess(string text, int buckets, Fraction epsilon)
    {
        const double LargestMass = 1e30;
        var guess = Array.ConvertAll(text.Split(','), part =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var mass) && mass is >= 0 and <= LargestMass
                ? mass
                : throw new InputException($"The option guess holds {UserText.Quote(part)}; a mass is a number from 0 to 1e30."));
        return guess.Length == buckets ? guess : throw new InputException(
            $"The option guess needs one mass for each of the {buckets} buckets of epsilon {epsilon}, but it has {guess.Length}.");
    }
}
