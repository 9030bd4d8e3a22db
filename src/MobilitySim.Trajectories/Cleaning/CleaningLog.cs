using MobilitySim.Input;

namespace MobilitySim.Trajectories.Cleaning;

/// <summary>Where the cleaning of one track says what it did.</summary>
internal sealed class CleaningLog(string fileName, string? trackName, List<string> warnings)
{
    private string Subject => trackName is null ? "" : $"track {Wording.Quote(trackName)}: ";

    public void Warn(string message) => warnings.Add(Subject + message);

    public void Dropped(int count, string why)
    {
        if (count > 0)
        {
            Warn($"dropped {Wording.Count(count, "position")} {why}");
        }
    }

    public BadInputException Refuse(Fix fix, string cause) => new(fix.Line > 0 ? $"{fileName}, line {fix.Line}" : fileName, Subject + cause);
}
