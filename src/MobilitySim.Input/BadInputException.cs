namespace MobilitySim.Input;

/// <summary>
/// Something the user gave cannot be used. The message names the place and the cause, and is all that is shown.
/// </summary>
internal class BadInputException(string place, string cause) : Exception($"{place}: {cause}")
{
    public string Place => place;

    public string Cause => cause;
}

/// <summary>A limit passed by code that does not know the file's name. <see cref="InputFile.Read"/> adds it.</summary>
internal sealed class TooManyException(long limit, string what) : Exception($"has more than the limit of {limit:N0} {what}");
