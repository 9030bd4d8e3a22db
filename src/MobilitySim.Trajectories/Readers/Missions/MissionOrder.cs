using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Missions;

/// <summary>The order in which a mission's items are carried out, with its jumps taken.</summary>
internal static class MissionOrder
{
    private const int MostSteps = 1_000_000;

    /// <summary>The items' indices. A jump is among them only if it loops for ever, and is then the last.</summary>
    public static IEnumerable<int> Of(List<MissionItem> items, InputFile file, Action<string> warn)
    {
        Dictionary<double, int> indexOfId = [];
        Dictionary<double, int> indexOfTag = [];
        foreach ((int index, MissionItem item) in items.Index())
        {
            indexOfId.TryAdd(item.Id, index);
            if (item.Command == MavCommand.Tag)
            {
                indexOfTag.TryAdd(Math.Truncate(item.Parameters[0]), index);
            }
        }

        var jumpsTaken = new int[items.Count];
        for (int index = 0, steps = 1; index < items.Count; index++, steps++)
        {
            if (steps > MostSteps)
            {
                throw file.Refuse($"its jumps repeat more than the limit of {MostSteps:N0} commands");
            }

            MissionItem item = items[index];
            if (item.Command is not (MavCommand.Jump or MavCommand.JumpToTag))
            {
                yield return index;
                continue;
            }

            bool isToTag = item.Command == MavCommand.JumpToTag;
            int target = (isToTag ? indexOfTag : indexOfId).GetValueOrDefault(Math.Truncate(item.Parameters[0]), -1);
            double repeats = item.Parameters[1];
            if (repeats < 0 && target <= index)
            {
                yield return index;
                yield break;
            }

            if (repeats >= 1 && jumpsTaken[index] >= repeats + 1)
            {
                warn(
                    $"the jump of item {item.Id} is reached again with its count used up, and is passed over, as by PX4 and "
                        + "ArduPilot before 4.7; later ones start the count anew, and fly further"
                );
            }

            if (repeats < 0 || jumpsTaken[index]++ < repeats)
            {
                string wanted = $"{(isToTag ? "tag" : "item")} {item.Parameters[0]}";
                index = target >= 0 ? target - 1 : throw file.Refuse($"item {item.Id} jumps to {wanted}, which is not there");
            }
        }
    }
}
