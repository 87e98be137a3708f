namespace PopVerify.Models;

/// <summary>A named formula in time, variables, delayed values and parameters. Whatever uses it shares the one object.</summary>
internal sealed record Definition(string Name, Expression Formula);
