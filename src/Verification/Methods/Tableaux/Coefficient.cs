namespace PopVerify.Verification;

/// <summary>A place in a Butcher tableau. Stages are counted from 0 in code, and from 1 in text.</summary>
/// <param name="Letter">'a', 'b' or 'c'.</param>
/// <param name="Row">The stage that it belongs to. The weights b form the row after the last stage.</param>
/// <param name="Column">The slope that it multiplies; 0 for a time.</param>
internal readonly record struct Coefficient(char Letter, int Row, int Column)
{
    public bool IsTime => Letter == 'c';

    public override string ToString() => Letter switch
    {
        'a' => $"a[{Row + 1},{Column + 1}]",
        'b' => $"b[{Column + 1}]",
        _ => $"c[{Row + 1}]",
    };
}
