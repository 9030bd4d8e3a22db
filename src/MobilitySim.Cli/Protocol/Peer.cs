using System.Collections.Concurrent;
using System.Text.Json;
using MobilitySim.Input;
using MobilitySim.Scenarios;

namespace MobilitySim.Cli.Protocol;

/// <summary>Fields may be added to the protocol, so an unknown one is ignored. It may be a typo, so it is named once.</summary>
internal sealed class UnknownFields(Action<string> warn)
{
    private readonly ConcurrentDictionary<string, bool> _named = new();

    public void Look(JsonField answer, string[] known)
    {
        foreach (JsonProperty field in answer.Value.EnumerateObject())
        {
            if (!known.Contains(field.Name) && _named.TryAdd(field.Name, true))
            {
                string meant = Wording.Nearest(field.Name, known);
                warn($"The controller's field {Wording.Quote(field.Name)} is unknown, and is ignored; did it mean '{meant}'?");
            }
        }
    }
}

/// <summary>The other side of the protocol, whichever of the two started the other.</summary>
internal abstract class Peer(UnknownFields unknown)
{
    protected const string ResetKey = "reset";

    public UnknownFields Unknown => unknown;

    /// <summary>Whether it is told what a real network could not measure, for rewards.</summary>
    public virtual bool LearnsHarm => false;

    /// <summary>Who was asked and when, for a fault's message.</summary>
    public static string Place(Scenario scenario, string when) =>
        $"the controller, at {when} of seed {scenario.Settings.Simulation.Seed}";

    /// <summary>Sends a message, and returns what is read from the first answer that is not refused.</summary>
    /// <param name="message">A whole line.</param>
    /// <param name="place">Who is asked and when, for a fault's message.</param>
    /// <param name="read">Refuses an answer with a <see cref="BadInputException"/>.</param>
    public T Ask<T>(byte[] message, string place, Func<JsonField, T> read)
    {
        Send(message, place);
        return Await(place, read);
    }

    public abstract void Send(byte[] message, string place);

    /// <summary>Sends a run's last message, which needs no answer.</summary>
    public abstract void SendEnd(byte[] message);

    protected T Await<T>(string place, Func<JsonField, T> read)
    {
        while (true)
        {
            ReceivedLine line = Receive(place);
            try
            {
                JsonField answer = Parse(line, $"{place}, answered {Wording.Quote(line.Text)}");
                return answer[ResetKey].IsMissing ? read(answer) : throw Reset(answer[ResetKey]);
            }
            catch (BadInputException fault)
            {
                Refuse(fault, place);
            }
        }
    }

    protected abstract ReceivedLine Receive(string place);

    /// <summary>Returns if another answer is to come.</summary>
    protected abstract void Refuse(BadInputException fault, string place);

    /// <summary>What to throw for a request to reset.</summary>
    protected abstract Exception Reset(JsonField request);

    private static JsonField Parse(ReceivedLine line, string place)
    {
        if (line.IsTooLong)
        {
            throw new BadInputException(place, $"the line is longer than the limit of {LineReader.LongestMegabytes} MB");
        }

        return line.Text.StartsWith('{')
            ? JsonInput.ParseObject(line.Text, place)
            : throw new BadInputException(place, "is not a JSON object in { }; print anything else to standard error");
    }
}
