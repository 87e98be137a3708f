using System.CommandLine;
using PopVerify.Models;
using PopVerify.Reports;
using PopVerify.Solvers;
using PopVerify.Verification;

namespace PopVerify.Cli;

internal sealed class ListCommand : CliCommand
{
    private static readonly (string Kind, Func<Block.Table> Table)[] Lists =
        [("solvers", Solvers), ("models", Models), ("checks", Checks)];

    private readonly Argument<string?> kind = new("KIND")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "solvers, models or checks; all three if left out.",
    };

    public ListCommand()
        : base("list", "Lists the built-in solvers, models and checks.") => Add(kind);

    public override ExitCode Run(ParseResult arguments, Terminal terminal)
    {
        var wanted = arguments.GetValue(kind);
        ImmutableArray<Block> tables =
            [.. Lists.Where(list => wanted is null || list.Kind == wanted).Select(list => list.Table())];
        if (tables.IsEmpty)
        {
            throw new InputException(
                $"There is no list of '{wanted}'. {Spelling.Suggest(wanted!, Lists.Select(list => list.Kind))}");
        }

        terminal.Show(new("", tables));
        return ExitCode.Success;
    }

    private static Block.Table Solvers() =>
        new(["Solver", "Claims"],
            [.. SolverCatalogue.All.Select(ImmutableArray<Cell> (solver) => [solver.Name, solver.Claims.Describe()])]);

    private static Block.Table Models() => new(["Model", "Variables; parameters", "Description"],
    [
        .. ModelCatalogue.All.Select(ImmutableArray<Cell> (model) =>
            [model.Name, $"{Names(model.Variables)}; {Names(model.Parameters)}".TrimEnd(';', ' '), model.Description]),
    ]);

    private static Block.Table Checks() =>
        new(["Check", "What it holds a solver to"],
            [.. CheckCatalogue.All.Select(ImmutableArray<Cell> (check) => [check.Id, check.Summary])]);

    // One long list would widen every row of the table.
    private static string Names(ImmutableArray<Quantity> quantities)
    {
        const int MostShown = 9, ShownFirst = 2;
        var names = quantities.Select(quantity => quantity.Name).ToList();
        return string.Join(' ', names.Count <= MostShown ? names : [.. names.Take(ShownFirst), "...", names[^1]]);
    }
}
