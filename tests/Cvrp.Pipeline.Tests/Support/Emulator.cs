[assembly: AssemblyFixture(typeof(Cvrp.Pipeline.Tests.Emulator))]

namespace Cvrp.Pipeline.Tests;

/// <summary>One Azurite for the whole run. Each test takes an account of its own.</summary>
public sealed class Emulator : IAsyncLifetime
{
    private Azurite azurite = null!;

    public async ValueTask InitializeAsync() => azurite = await Azurite.StartAsync();

    public ValueTask DisposeAsync() => azurite.DisposeAsync();

    internal TestAccount NewAccount() => azurite.NewAccount();
}
