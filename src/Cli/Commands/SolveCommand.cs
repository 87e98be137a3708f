using System.CommandLine;
using System.Globalization;
using System.Text;
using PopVerify.Models;
using PopVerify.Oracles;
using PopVerify.Solvers;

namespace PopVerify.Cli;

internal sealed class SolveCommand : CliCommand
{
    // Enough to tell any two doubles apart.
    private const int DoubleDigits = 17;

    private const int DefaultPoints = 101, MostValues = 10_000_000;
    private const double MostSteps = 1e8;

    private readonly ModelOptions model;
    private readonly Option<string> until = new("--until")
    {
        HelpName = "T",
        Description = "The last time. The first is 0.",
        Required = true,
    };
    private readonly Option<int?> points = new("--points")
    {
        HelpName = "N",
        Description = "The number of rows, both ends included. Default: 101.",
    };
    private readonly Option<int?> digits = new("--digits")
    {
        HelpName = "N",
        Description = "The most significant digits to print. Default: 17.",
    };
    private readonly Option<string> show = new("--show")
    {
        HelpName = "LIST",
        Description = "The columns after time, with commas between: variables, definitions, parameters. Default: the variables.",
    };
    private readonly Option<string> solver = new("--solver")
    {
        HelpName = "NAME",
        Description = "A built-in solver, in place of the true solution.",
    };
    private readonly Option<string> step = new("--step") { HelpName = "H", Description = "The step of a fixed-step solver." };
    private readonly Option<string> rtol = new("--rtol")
    {
        HelpName = "X",
        Description = "An adaptive solver's relative tolerance. Default: 1e-6.",
    };
    private readonly Option<string> atol = new("--atol")
    {
        HelpName = "X",
        Description = "An adaptive solver's absolute tolerance. Default: 1e-9.",
    };

    public SolveCommand()
        : base("solve", "Prints a model's true solution, or a built-in solver's, as CSV.")
    {
        model = new(this);
        foreach (var option in new Option[] { until, points, digits, show, solver, step, rtol, atol })
        {
            Add(option);
        }
    }

    public override ExitCode Run(ParseResult arguments, Terminal terminal)
    {
        var source = model.Load(arguments, terminal);
        var problem = source.Model.At([0, Amount.Of(arguments, until)!.Value]);
        var columns = Columns(source.Model, arguments.GetValue(show));
        var mostPoints = MostValues / (Math.Max(problem.Size, columns.Length) + 1);
        Require(problem.End != 0, "--until cannot be 0, which is the start.");
        var count = arguments.GetValue(points);
        Require(count is null || (count >= 2 && count <= mostPoints), $"--points must be from 2 to {mostPoints}.");
        Require(arguments.GetValue(digits) is null or > 0, "--digits must be at least 1.");

        terminal.Progress.Begin("Solving");
        var rows = arguments.GetValue(solver) is { } name
            ? BySolver(name, problem, columns, arguments, terminal)
            : ByOracle(problem, source.Typed, columns, arguments, terminal);

        // Nothing is printed until every row is known, so a refusal never leaves half a table.
        var header = columns.Select(column => column.Name).Prepend("t");
        var table = new StringBuilder();
        foreach (var row in rows.Prepend(header))
        {
            table.AppendJoin(',', row).Append('\n');
        }

        terminal.Out.Write(table);
        return ExitCode.Success;
    }

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new InputException(otherwise);
        }
    }

    private static Definition[] Columns(Model model, string? list)
    {
        if (list is null)
        {
            return [.. model.Outputs.Take(model.Size)];
        }

        var known = model.Outputs.DistinctBy(output => output.Name).ToDictionary(output => output.Name);
        var names = list.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        Require(names.Length > 0, "--show needs at least one name.");
        return Array.ConvertAll(names, name => known.GetValueOrDefault(name) ?? throw new InputException(
            $"--show: {model.Name} has no variable, definition or parameter {Excerpt.Quoted(name)}. "
            + Spelling.Suggest(name, known.Keys)));
    }

    private IEnumerable<IEnumerable<string>> ByOracle(
        Problem problem, TypedNumbers typed, Definition[] columns, ParseResult arguments, Terminal terminal)
    {
        Require(
            new[] { step, rtol, atol }.All(option => arguments.GetValue(option) is null),
            "--step, --rtol and --atol need a --solver.");
        var (asked, intervals) = (arguments.GetValue(digits) ?? DoubleDigits, (arguments.GetValue(points) ?? DefaultPoints) - 1);
        var text = arguments.GetRequiredValue(until);
        var end = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _)
            ? DoubleDouble.Parse(text)
            : DoubleDouble.FromDecimal(problem.End);
        var times = new DoubleDouble[intervals + 1];
        for (var k = 0; k <= intervals; k++)
        {
            times[k] = end * k / intervals;
        }

        var (formulas, progress) = (Array.ConvertAll(columns, column => column.Formula), terminal.Progress);
        var (rows, hasRoundedInputs) = VouchedSolution.Table(
            problem.WithIntervals(intervals), times, typed, formulas, asked, done => progress.Update((int)(100 * done), 100));

        var fewest = asked;
        for (var k = 0; k <= intervals; k++)
        {
            var cells = new string[columns.Length + 1];
            cells[0] = times[k].ToString(Math.Clamp(asked, DoubleDigits, VouchedSolution.MostDigits));
            for (var i = 0; i < columns.Length; i++)
            {
                var (value, sure) = rows[k][i];
                (cells[i + 1], fewest) = (value.ToString(Math.Clamp(sure, 1, asked)), sure > 0 ? Math.Min(fewest, sure) : fewest);
            }

            yield return cells;
        }

        if (fewest < asked)
        {
            var cause = hasRoundedInputs ? " An input has more digits than double precision keeps." : "";
            terminal.Complain($"Only the digits that are sure are printed: as few as {fewest}, not {asked}.{cause}");
        }
    }

    private IEnumerable<IEnumerable<string>> BySolver(
        string name, Problem problem, Definition[] columns, ParseResult arguments, Terminal terminal)
    {
        var chosen = Catalogues.Solver(name);
        var claims = chosen.Claims;
        if (Demands.Unmet(claims, problem) is { } unmet)
        {
            var able = SolverCatalogue.All.Where(other => Demands.Unmet(other.Claims, problem) is null
                && other.Claims.Delay == problem.Model.HasDelays).Select(other => other.Name).ToList();
            throw new InputException($"{name} cannot solve {problem.Model.Name}. {unmet} "
                + (able.Count > 0 ? $"Use one of {string.Join(", ", able)}." : "Leave out --solver for the true solution."));
        }

        var delayed = columns.FirstOrDefault(column => column.Formula.Kind == FormulaKind.WithDelays);
        Require(delayed is null, $"--show: {delayed?.Name} needs earlier values, which {name} does not give.");

        var (control, times) = claims.IsAdaptive ? Adaptive(name, problem, arguments) : FixedStep(name, problem, arguments);
        var trajectory = InProcessHost.Trusted(chosen).Solve(problem.WithTimes(times), control) switch
        {
            Outcome.Solved solved => solved.Trajectory,
            Outcome.GaveUp refusal => throw new InputException($"{name} gave up. {refusal.Reason}"),
            var other => throw new InvalidOperationException($"{name}: {other}"),
        };
        var shown = arguments.GetValue(digits) ?? DoubleDigits;
        if (shown > DoubleDigits)
        {
            terminal.Complain($"{name} computes in double precision, so at most {DoubleDigits} digits are printed.");
        }

        if (!trajectory.IsFinite)
        {
            terminal.Complain($"{name} gave values that are not finite.");
        }

        return trajectory.Rows.Select((row, k) => columns
            .Select(column => column.Formula.Evaluate(times[k], row, problem.Parameters.AsSpan()))
            .Select(value => Figures.Exact(shown < DoubleDigits ? Figures.Round(value, shown) : value))
            .Prepend(Figures.Exact(Figures.Round(times[k], DoubleDigits - 2))));
    }

    private (StepControl, double[]) Adaptive(string name, Problem problem, ParseResult arguments)
    {
        Require(arguments.GetValue(step) is null, $"{name} chooses its own steps: give --rtol and --atol, not --step.");
        var (relative, absolute) = Amount.Tolerances(arguments, rtol, atol, (1e-6, 1e-9));
        var intervals = (arguments.GetValue(points) ?? DefaultPoints) - 1;
        return (StepControl.Tolerances(relative, absolute), Problem.Grid(0, problem.End, intervals));
    }

    private (StepControl, double[]) FixedStep(string name, Problem problem, ParseResult arguments)
    {
        const double Rounding = 1e-12;
        var h = Amount.Of(arguments, step) ?? 0;
        Require(
            h > 0 && (arguments.GetValue(rtol) ?? arguments.GetValue(atol)) is null,
            $"{name} needs a positive --step, and no tolerances.");
        Require(problem.Delays.All(delay => h <= delay.Lag), "--step cannot be longer than the shortest lag.");
        var steps = Math.Round(problem.Span / h);
        Require(steps <= MostSteps, $"That is {Figures.Brief(steps)} steps; the limit is {Figures.Brief(MostSteps)}.");
        Require(
            Math.Abs(steps * h - problem.Span) <= Rounding * problem.Span,
            $"--until must be a whole number of steps, not {Figures.Brief(problem.Span / h, 12)}.");

        // Without --points, the rows are as even as whole steps allow.
        var intervals = arguments.GetValue(points) - 1 ?? (int)Math.Min(steps, DefaultPoints - 1);
        Require(
            arguments.GetValue(points) is null || steps % intervals == 0,
            $"Each row must fall on a step: {Figures.Count(intervals, "interval")} between --points do not divide "
            + $"{Figures.Count((long)steps, "step")}.");
        var times = Problem.Grid(0, steps, intervals).Select(taken => problem.End * Math.Round(taken) / steps + 0.0);
        return (StepControl.Fixed(h), [.. times]);
    }
}
