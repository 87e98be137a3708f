namespace PopVerify.Models;

/// <summary>The built-in models.</summary>
internal static class ModelCatalogue
{
    // Each of these serves one check. It is so easy or so hard that the general checks would learn nothing from it.
    private static readonly ImmutableArray<Model> Probes =
    [
        Clock.Model, Clock.Ramp, Clock.Ambush, RootedTrees.Model, BlowUp.Model, .. FastRelaxation.All, Releases.Bell,
        Releases.Sudden, Extremes.Extinction, Extremes.Colonisation, Extremes.Supply, LagMeter.Model, CoupledOscillators.Model,
    ];

    // A model file with one of these names gets "-file" added to it. The list must never grow: baselines know a file by its
    // name, so reserving the name of a new built-in model would rename a user's stored results.
    private static readonly ImmutableArray<string> Reserved =
    [
        "hongler-filliger", "seasonal-hongler-filliger", "asymmetric-game", "oscillator", "canonical-oscillator",
        "periodic-logistic", "lotka-volterra", "seasonal-predator-prey", "community", "food-chain", "competition", "linear",
        "gourley-kuang", "delayed-growth", "short-lag", "two-lags", "seasonal-growth", "late-onset", "patches", "clock", "ramp",
        "ambush", "rooted-trees", "blow-up",
    ];

    public static ImmutableArray<Model> Stiff { get; } = [SlowFast.Model, ProtheroRobinson.Model];

    public static ImmutableArray<Model> All { get; } =
    [
        HonglerFilliger.Model,
        HonglerFilliger.Seasonal,
        AsymmetricGame.Model,
        Oscillator.Model,
        Oscillator.Canonical,
        PeriodicLogistic.Model,
        LotkaVolterra.Model,
        SeasonalPredatorPrey.Model,
        Community.Model,
        FoodChain.Model,
        Competition.Model,
        Linear.Model,
        GourleyKuang.Model,
        DelayedGrowth.Model,
        DelayedGrowth.ShortLag,
        DelayedGrowth.TwoLags,
        SeasonalGrowth.Model,
        LateOnset.Model,
        Patches.Model,
        .. Stiff,
        HarvestedLogistic.Pulsed,
        HarvestedLogistic.AtThreshold,
        Lockdown.Model,
        .. Probes,
    ];

    public static Model? Find(string name) => All.FirstOrDefault(model => model.Name == name);

    /// <summary>The name under which a file's results are stored.</summary>
    public static string NameForFile(string name) => name == "" ? "model" : IsReserved(name) ? $"{name}-file" : name;

    /// <summary>Whether only a built-in model can have this name.</summary>
    /// <remarks>A user's model may share any other name with a built-in one; <see cref="IsBuiltIn"/> tells them apart.</remarks>
    public static bool IsReserved(string name) => Reserved.Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether a model is of no use outside the check that it was made for.</summary>
    public static bool IsProbe(Model model) => Probes.Any(model.Is);

    /// <summary>Whether a model is a built-in one at some size, and not a user's model that shares its name.</summary>
    public static bool IsBuiltIn(Model model) =>
        Find(model.Name) is { } own && (own.Size == model.Size ? own : own.Resize?.Invoke(model.Size))?.Is(model) == true;
}
