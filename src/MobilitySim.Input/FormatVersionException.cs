namespace MobilitySim.Input;

/// <summary>A stored file that a later release wrote. Unlike damage, it must never be worked around.</summary>
internal sealed class FormatVersionException(string place, string cause) : BadInputException(place, cause);
