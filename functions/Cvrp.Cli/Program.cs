using System.CommandLine;
using Cvrp.Cli;

if (args is ["solve", ..] && Environment.ProcessorCount > 1)
{
    new Thread(Cvrp.Solver.WarmUp) { IsBackground = true }.Start();
}

RootCommand root = new("Plans vehicle routes, and proves how far from optimal they can be.")
{
    SolveCommand.Create(),
    CheckCommand.Create(),
    BoundCommand.Create(),
    TraceCommand.Create(),
    RatioCommand.Create(),
    new VroomCommand(),
    ServeCommand.Create(),
    WorkerCommand.Create(),
    SubmitCommand.Create(),
    JobCommands.Status(),
    JobCommands.Cancel(),
};
return await CommandRunner.RunAsync(root, args);
