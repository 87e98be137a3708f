namespace PopVerify.Verification;

/// <summary>
/// Evidence that is read and not plotted. Its cells are finished text, so a report needs nothing else to show it.
/// </summary>
/// <param name="Caption">What the table holds, in whole sentences.</param>
/// <param name="Columns">The headings.</param>
/// <param name="Rows">A cell for each heading.</param>
internal sealed record EvidenceTable(string Caption, string[] Columns, string[][] Rows);
