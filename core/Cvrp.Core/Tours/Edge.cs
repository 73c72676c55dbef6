namespace Cvrp.Tours;

/// <summary>
/// An edge from <paramref name="A"/> to <paramref name="B"/>. Only <see cref="EulerTour"/> can mind its direction.
/// </summary>
internal readonly record struct Edge(int A, int B, double Weight);
