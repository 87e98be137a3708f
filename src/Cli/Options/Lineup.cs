using PopVerify.Reports;
using PopVerify.Verification;

namespace PopVerify.Cli;

/// <summary>The running solvers of one command. One that does not start does not stop the others.</summary>
internal sealed class Lineup : IDisposable
{
    private readonly List<Entrant> entrants = [];
    private readonly List<string> unstarted = [];

    public IReadOnlyList<Entrant> Entrants => entrants;

    /// <summary>For each solver that did not start, what happened.</summary>
    public IReadOnlyList<string> Unstarted => unstarted;

    public void Add(ImmutableArray<string> selector, Func<SolverHost> start) =>
        Attempt(() => entrants.Add(new(start(), selector)));

    public void AddAll(ImmutableArray<string> selector, Func<IEnumerable<Func<SolverHost>>> find) =>
        Attempt(() => find().ToList().ForEach(start => Add(selector, start)));

    /// <exception cref="InputException">No solver started, or two have one name.</exception>
    public void Validate()
    {
        if (entrants.Count == 0)
        {
            throw new InputException(string.Join('\n', unstarted));
        }

        if (entrants.GroupBy(entrant => entrant.Host.Name).FirstOrDefault(name => name.Count() > 1) is { } shared)
        {
            var sources = string.Join(" and ", shared.Select(entrant => ShellWords.Join(entrant.Selector)).Distinct());
            throw new InputException(
                $"Two solvers are named '{PlainText.Line(shared.Key)}', from {sources}. "
                + "Reports and baselines know a solver by its name: "
                + "rename one, or verify them apart and use 'popverify compare'.");
        }
    }

    public void Dispose() => entrants.ForEach(entrant => entrant.Host.Dispose());

    private void Attempt(Action action)
    {
        try
        {
            action();
        }
        catch (InputException fault)
        {
            unstarted.Add(fault.Message);
        }
    }
}
