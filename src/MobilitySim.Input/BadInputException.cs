namespace MobilitySim.Input;

/// <summary>Something the user gave cannot be used. The message names the place and the cause, and is all that is shown.</summary>
internal class BadInputException(string place, string cause) : Exception($"{place}: {cause}")
{
    public string Cause => cause;
}
