using PopVerify.Models;

namespace PopVerify.Subjects;

/// <summary>Pairs the outputs S and [S] of a model, which are one species as an amount and as a concentration.</summary>
/// <remarks>An output is given by its place in <see cref="Model.Outputs"/>.</remarks>
internal sealed class SpeciesNames
{
    private readonly Dictionary<int, (int Amount, int Concentration)> pairs = [];

    public SpeciesNames(Model model)
    {
        var places = model.Outputs.Index().DistinctBy(output => output.Item.Name)
            .ToDictionary(output => output.Item.Name, output => output.Index);
        foreach (var (name, amount) in places)
        {
            if (places.TryGetValue($"[{name}]", out var concentration))
            {
                pairs[amount] = pairs[concentration] = (amount, concentration);
            }
        }
    }

    public bool IsEmpty => pairs.Count == 0;

    public bool Has(int output) => pairs.ContainsKey(output);

    /// <summary>The same species as an amount or as a concentration. Any other output stays as it is.</summary>
    public int As(int output, bool amount) =>
        pairs.TryGetValue(output, out var pair) ? amount ? pair.Amount : pair.Concentration : output;
}
