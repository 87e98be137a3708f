namespace PopVerify.Oracles;

/// <summary>An oracle was asked outside its hypotheses. The message says which one fails.</summary>
internal sealed class OracleRefusal(string reason) : InputException(reason);
