using System.Diagnostics;
using MobilitySim.Input;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Answers;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Cli.Protocol;

/// <summary>One run of the protocol after its <c>start</c>, as a controller. All parts of a log are one such run.</summary>
internal sealed class Conversation(Peer peer, Scenario scenario, Greeting greeting) : IController, IRunFollower
{
    private static readonly string[] AnswerKeys = [.. AnswerJson.Keys, Evaluation.Key];

    // With a measured latency, decisions are made beside the pipeline, and no tick may wait for one.
    private readonly Lock _talking = new();
    private readonly Lock _counting = new();
    private readonly RunStatistics _statistics = new(scenario.Settings, scenario.Flights.Map);
    private readonly Stopwatch _wallClock = Stopwatch.StartNew();
    private IReadOnlyList<string> _uavNames = scenario.UavNames;
    private SinceTotals _totals;
    private TimeSpan? _askedAt;
    private long _tickCount;
    private bool _hasEnded;

    /// <summary>The scenario under the controller's name.</summary>
    public Scenario Scenario => field ??= scenario.Under(greeting.Name);

    /// <summary>Is called when the run has ended, and the program is free for another.</summary>
    public Action? Finished { get; init; }

    public Decision Decide(Observation observation)
    {
        lock (_talking)
        {
            string place = Peer.Place(scenario, $"{(observation.Time - scenario.Start).TotalSeconds} s");
            Answer? answer = _hasEnded ? Answer.Hold : null;
            byte[]? message = Messages.Decide(
                observation,
                scenario,
                _uavNames,
                SinceUntil(observation.Time),
                greeting.WantsChannels
            );
            while (answer is null && message is not null)
            {
                (answer, message) = peer.Ask(message, place, json => Read(json, observation));
            }

            return new Decision { Said = answer };
        }
    }

    public void Begin(IReadOnlyList<string> uavNames) => _uavNames = uavNames;

    public void Scored(TickResult row)
    {
        lock (_counting)
        {
            _totals = _totals.With(row);
        }
    }

    public void Closed(TickResult result)
    {
        _statistics.Add(result);
        _tickCount++;
    }

    public void End(bool isComplete)
    {
        lock (_talking)
        {
            _hasEnded = true;
            Since? since = SinceUntil(scenario.Start + scenario.TimeOf(_tickCount));
            peer.SendEnd(Messages.End(since, _statistics.Summarise(isComplete, _wallClock.Elapsed)));
        }

        Finished?.Invoke();
    }

    /// <summary>The decision, or else the scores that were asked for.</summary>
    private (Answer? Answer, byte[]? Scores) Read(JsonField json, Observation observation)
    {
        peer.Unknown.Look(json, AnswerKeys);
        Answer answer = AnswerJson.Read(json, observation, scenario);
        if (json[Evaluation.Key] is not { IsMissing: false } candidates)
        {
            return (answer, null);
        }

        return answer.IsHold
            ? (null, Messages.Scores(Evaluation.Score(candidates, observation, peer.Unknown)))
            : throw candidates.Refuse("only asks for scores, so the same answer cannot decide too");
    }

    /// <summary>Returns the totals since the last decision, or null before the first, and starts them anew.</summary>
    private Since? SinceUntil(TimeSpan time)
    {
        lock (_counting)
        {
            Since? since = _askedAt is TimeSpan last ? new Since(time - last, _totals, peer.LearnsHarm) : null;
            (_askedAt, _totals) = (time, default);
            return since;
        }
    }
}
