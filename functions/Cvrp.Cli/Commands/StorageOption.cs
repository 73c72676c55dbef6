using System.CommandLine;

namespace Cvrp.Cli;

/// <summary>A command's --storage flag.</summary>
internal sealed class StorageOption
{
    private const string Variable = "CVRP_STORAGE";

    private readonly Option<string> flag = new("--storage")
    {
        Description = "The Azure Storage account: a connection string, UseDevelopmentStorage=true for a local Azurite, or "
            + $"https://ACCOUNT.blob.core.windows.net to sign in with Entra ID. Default: ${Variable}.",
        HelpName = "connection",
    };

    public StorageOption(Command command) => command.Add(flag);

    public string? Find(ParseResult parsed) =>
        (parsed.GetValue(flag) ?? Environment.GetEnvironmentVariable(Variable)) is { Length: > 0 } text ? text : null;

    public string Connection(ParseResult parsed) =>
        Find(parsed) ?? throw new InputException($"Name the storage account with --storage or in {Variable}.");
}
