using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>Looks for another start, or other parameters, for which a wrong file is the right answer.</summary>
internal sealed class OtherValues(FileComparison comparison, Trials trials)
{
    // A smaller relative change in a parameter is not reported, since a coarse step can have the same effect.
    private const double SmallestChange = 0.01;

    // A change is tried on this share of the rows first.
    private const double FirstShare = 1 / 16.0;

    private readonly Problem problem = comparison.Problem;
    private readonly List<RowError> rows = trials.Rows;

    public string? Start()
    {
        var (recording, row) = (comparison.Recording, rows[0].Row);
        if (!rows[0].IsWrong || recording.Times[row] != problem.Start)
        {
            return null;
        }

        var differing = (
            from exact in comparison.Expected(row).Index()
            let value = recording.Columns[exact.Index][row]
            where Math.Abs(value - exact.Item) > comparison.Scales[exact.Index].Allowance(value, exact.Item)
            select (Name: comparison.NameOf(exact.Index), Value: value, Truth: exact.Item)).ToList();
        var settable = differing.FindAll(cell => problem.Model.Definitions.All(definition => definition.Name != cell.Name));
        var inFile = ErrorWording.Names(differing.Select(cell => $"{cell.Name} = {Figures.Exact(cell.Value)}"));
        var inModel = ErrorWording.Names(differing.Select(cell => $"{cell.Name} = {Figures.Exact(cell.Truth)}"));
        var difference = $"The start differs from the model's: the file starts from {inFile}, the model from {inModel}.";
        if (settable.Count == 0)
        {
            return difference;
        }

        var other = settable.Aggregate(problem, (changed, cell) => changed.With(cell.Name, cell.Value));
        var fits = trials.Test(trials.Against(other), Trials.PlainGain) is { IsExact: true };
        var settings = string.Join(' ', settable.Select(cell => $"--set {cell.Name}={Figures.Exact(cell.Value)}"));
        return difference + (fits ? " From its own start the file follows the equations." : "")
            + $" If that start is meant, give {settings}.";
    }

    public string? Parameters() => Swapped() ?? Different();

    private string? Swapped() => (
        from pair in Misreadings.Pairs(problem.Parameters.Length)
        let a = problem.Model.Parameters[pair.First].Name
        let b = problem.Model.Parameters[pair.Second].Name
        where problem[a] != problem[b]
        let other = problem.WithParameters(problem.Parameters.SetItem(pair.First, problem[b]).SetItem(pair.Second, problem[a]))
        where FitsAtFirst(other)
        select trials.Test(trials.Against(other), Trials.FittedGain)
            ?.Describe($"the parameters {a} and {b} are swapped", "with each other's values")).OfType<string>().FirstOrDefault();

    // A short trial, which spares most of the work on a change that does not help.
    private bool FitsAtFirst(Problem other)
    {
        var until = Math.BitIncrement(Early(FirstShare).Max(error => comparison.Recording.Times[error.Row]));
        return Early(FirstShare).Count(error => error.IsWrong) < Trials.FewestRowsMended
            || trials.Test(trials.Against(other, until), Trials.PlainGain, until) is not null;
    }

    private string? Different()
    {
        string? probable = null;
        foreach (var name in problem.Model.Parameters.Select(parameter => parameter.Name)
            .TakeWhile(_ => rows.Count >= Misreadings.FewestRowsToFit && !trials.IsSpent))
        {
            var (own, fitted) = (problem[name], Fit(name));
            if (!(Math.Abs(fitted - own) > SmallestChange * Math.Abs(own))
                || trials.TestRounded(at => problem.With(name, at), fitted, double.PositiveInfinity) is not var (value, fit))
            {
                continue;
            }

            var (inFile, inModel) = ($"{name} = {Figures.Exact(value)}", Figures.Exact(own));
            if (fit.IsExact)
            {
                return $"A parameter may differ: the file is the solution for {inFile}, and the model has {inModel}.";
            }

            probable ??= fit.Describe("a parameter differs from the model's", $"with {inFile} in place of {inModel}");
        }

        return probable;
    }

    // Gauss-Newton on ever more of the rows, since only the early ones respond linearly to a large change.
    private double Fit(string name)
    {
        const double Nudge = 1e-6;
        const int EarlySteps = 4;
        var value = problem[name];
        double Improve(double share) =>
            trials.Improve(number => problem.With(name, number), value, Nudge * (value == 0 ? 1 : value), Early(share));
        for (var step = 0; step < EarlySteps; step++)
        {
            value = Improve(FirstShare);
        }

        value = double.IsFinite(value) && FitsAtFirst(problem.With(name, value)) ? value : double.NaN;
        foreach (var share in (double[])[1 / 4.0, 1, 1])
        {
            value = Improve(share);
        }

        return value;
    }

    private List<RowError> Early(double share) =>
        rows[..Math.Min(rows.Count, Math.Max((int)(share * rows.Count), rows.FindIndex(error => error.IsWrong) + 2))];
}
