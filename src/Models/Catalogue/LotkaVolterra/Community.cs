using System.Collections.Concurrent;

namespace PopVerify.Models;

/// <summary>
/// A Lotka-Volterra ring of n species, each eating another: x_i' = x_i(r_i - s_i x_i + g x_(i-1) - l x_(i+1)).
/// An instance of Bhowmik (2009), (1), sparse so that thirty species stay cheap in any language.
/// </summary>
internal static class Community
{
    private static readonly ConcurrentDictionary<int, Model> Sizes = [];

    public static Model Model => OfSize(30);

    public static Model OfSize(int n) => Sizes.GetOrAdd(n, Create);

    private static Model Create(int n)
    {
        var model = new ModelBuilder("community", $"A Lotka-Volterra ring of {n} species, each eating another");
        var x = Enumerable.Range(1, n).Select(i => model.Variable($"x{i}", (2 + i % 7) / 10.0, 0.2, 1)).ToList();
        var gain = model.Parameter("g", 0.3, 0.2, 0.4);
        var loss = model.Parameter("l", 0.5, 0.4, 0.7);
        var r = Enumerable.Range(1, n).Select(i => model.Parameter($"r{i}", (8 + i % 5) / 10.0, 0.7, 1.3)).ToList();
        var s = Enumerable.Range(1, n).Select(i => model.Parameter($"s{i}", (6 + i % 3) / 10.0, 0.6, 1)).ToList();
        return model.Build(x.Select((xi, i) => xi * (r[i] - s[i] * xi + gain * x[(i + n - 1) % n] - loss * x[(i + 1) % n]))) with
        {
            Span = 3,
            IsPopulation = true,
            Resize = OfSize,
        };
    }
}
