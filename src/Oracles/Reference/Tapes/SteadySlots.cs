namespace PopVerify.Oracles;

/// <summary>Finds what cannot change until the next switch or event.</summary>
/// <remarks>
/// Published models are full of species that are absent and stay so, and of parameters that only events change. Leaving them out
/// saves work, and gives a fractional power of an absent species its value, which has no series.
/// </remarks>
internal static class SteadySlots
{
    /// <summary>A tiny amount, and the factor by which any power of it below 0.95 exceeds it.</summary>
    private const double Trace = 1e-200, Superlinear = 1e10;

    /// <param name="tape">Its first results are the variables' rates.</param>
    /// <param name="values">Every slot's present value.</param>
    /// <param name="amongVariables">Whether to look for steady variables too.</param>
    public static bool[] Find(Tape tape, DoubleDouble[] values, bool amongVariables)
    {
        var (layout, isSteady) = (tape.Layout, (bool[])tape.IsConstant.Clone());
        isSteady.AsSpan(layout.HasLeftHistory(0), layout.Delays).Fill(true);
        bool IsZero(int slot) => isSteady[slot] && values[slot].Hi == 0;
        for (var i = 0; amongVariables && i < layout.Variables; i++)
        {
            isSteady[i] = values[tape.Results[i]].Hi == 0;
        }

        // Each variable at rest is taken to be steady until its rate proves to depend on something that is not.
        for (var changed = true; changed;)
        {
            foreach (var written in tape.Body)
            {
                var (opcode, left, right, _) = written.Resolved(values);
                isSteady[written.Result] = opcode == Opcode.Locate || (isSteady[left] && isSteady[right])
                    || (values[written.Result].Hi == 0 && opcode switch
                    {
                        Opcode.Multiply or Opcode.Scale => IsZero(left) || IsZero(right),
                        Opcode.Divide => IsZero(left),
                        _ => false,
                    });
            }

            changed = false;
            for (var i = 0; i < layout.Variables; i++)
            {
                if (isSteady[i] && !isSteady[tape.Results[i]])
                {
                    (isSteady[i], changed) = (false, true);
                }
            }
        }

        return isSteady;
    }

    /// <summary>
    /// A root through which absent variables could arise from nothing, as y does in y' = sqrt(y). Then staying at zero is only
    /// one solution of many. Null if there is none.
    /// </summary>
    public static OperandStepLimit? RootWithoutUniqueness(Tape tape, DoubleDouble[] values, bool[] isSteady)
    {
        var roots = Array.FindAll(tape.Body, root => root.IsRoot && isSteady[root.Left] && values[root.Left].Hi == 0
            && root.Exponent(values[root.Right].Hi) < 1);
        if (roots.Length == 0)
        {
            return null;
        }

        // Give each absent variable a trace, and take it again from those that the others' traces do not produce.
        var absent = Enumerable.Range(0, tape.Layout.Variables).Where(i => isSteady[i] && values[i].Hi == 0).ToList();
        var body = tape.Body.Where(step => step.Opcode != Opcode.Locate).Select(step => step.Resolved(values)).ToList();
        DoubleDouble[] trial;
        do
        {
            trial = [.. values];
            absent.ForEach(i => trial[i] = Trace);
            foreach (var instruction in body)
            {
                trial[instruction.Result] = instruction.Evaluate(trial[instruction.Left], trial[instruction.Right]);
            }
        }
        while (absent.RemoveAll(i => !(trial[tape.Results[i]].Hi > 0)) > 0);

        return absent.Exists(i => trial[tape.Results[i]].Hi > Superlinear * Trace)
            ? roots.Where(root => trial[root.Left].Hi != 0).Select(OperandStepLimit.Of).FirstOrDefault()
            : null;
    }
}
