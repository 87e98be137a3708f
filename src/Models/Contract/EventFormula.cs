namespace PopVerify.Models;

/// <summary>An event as the protocol poses it: a formula whose zeros the solver must find.</summary>
/// <param name="Formula">In time, the variables and the parameters.</param>
/// <param name="Direction">1 if only upward crossings count, -1 if only downward ones, and 0 for both.</param>
/// <param name="Set">Each variable just after the event, from the values just before. Null if the state is kept.</param>
internal sealed record EventFormula(Expression Formula, int Direction, IReadOnlyList<Expression>? Set = null);
