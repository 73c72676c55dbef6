using System.CommandLine;
using Cvrp.Benchmarks;

RootCommand root = new("Measures CvrpFunctions. Run one benchmark at a time on an otherwise idle machine.")
{
    PlansBenchmark.Create(),
    MovesBenchmark.Create(),
    OrToolsRouting.Create(),
    InstanceGenerator.Create(),
    CandidateSearchBenchmark.Create(),
    PaperBenchmark.Create(),
    BoundsBenchmark.Create(),
    ReadingBenchmark.Create(),
    ChangesBenchmark.Create(),
    LoadBenchmark.Create(),
    WorkersBenchmark.Create(),
    SoakBenchmark.Create(),
    UpgradeBenchmark.Create(),
};
return await root.Parse(args).InvokeAsync();
