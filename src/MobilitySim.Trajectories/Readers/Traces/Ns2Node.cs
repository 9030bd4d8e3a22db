namespace MobilitySim.Trajectories.Readers.Traces;

/// <summary>A line of an ns-2 trace: "X_", "Y_" or "Z_" with one value, or "setdest" with a place and a speed.</summary>
internal sealed record Ns2Command(int Node, double TimeS, string Verb, double[] Values, int Line)
{
    public bool IsMove => Verb == "setdest";
}

/// <summary>Carries out one node's commands, in the order of their times.</summary>
/// <param name="jumpSpeedMps">ns-2 moves a node that is set elsewhere at once; a flight has to take some time.</param>
internal sealed class Ns2Node(double jumpSpeedMps)
{
    private const double SameTimeS = 2e-6;
    private const double LongestTravelS = 1e8;

    // A trace that sets a node at least this often gives samples of a steady motion.
    private const double LongestSamplingS = 5;

    private readonly List<Fix> _path = [];
    private readonly SortedSet<int> _jumpEnds = [];

    public int JumpCount => _jumpEnds.Count;

    public void Apply(Ns2Command command)
    {
        double timeS = Math.Max(0, command.TimeS);
        if (_path.Count == 0)
        {
            _path.Add(new Fix(command.IsMove ? 0 : timeS, 0, 0, 0));
        }

        int countBefore = _path.Count;
        double lastTimeS = _path[^1].TimeS;
        StopAt(timeS, command.Line);
        if (command.IsMove)
        {
            Move(command.Values, command.Line);
            return;
        }

        bool wasSampled = _path.Count > countBefore && timeS - lastTimeS <= LongestSamplingS;
        if (Math.Abs(timeS - lastTimeS) > SameTimeS && !wasSampled)
        {
            _path.Add(_path[^1]);
            _jumpEnds.Add(_path.Count - 1);
        }

        _path[^1] = command.Verb switch
        {
            "X_" => _path[^1] with { East = command.Values[0] },
            "Y_" => _path[^1] with { North = command.Values[0] },
            _ => _path[^1] with { AltitudeM = command.Values[0] },
        };
    }

    /// <summary>After a jump, the flight meets the trace's path as soon as it can.</summary>
    public List<Fix> Finish()
    {
        _jumpEnds.RemoveWhere(index => DistanceM(_path[index - 1], _path[index]) < 1e-3);
        List<Fix> flown = [];
        for (int index = 0; index < _path.Count; index++)
        {
            Fix next = _path[index];
            if (_jumpEnds.Contains(index))
            {
                double meetingS = next.TimeS + (DistanceM(flown[^1], next) / jumpSpeedMps);
                while (index + 1 < _path.Count && _path[index + 1].TimeS <= meetingS && !_jumpEnds.Contains(index + 1))
                {
                    index++;
                }

                next = Between(_path[index], _path[Math.Min(index + 1, _path.Count - 1)], meetingS);
            }

            if (flown.Count == 0 || next.TimeS > flown[^1].TimeS + SameTimeS)
            {
                flown.Add(next);
            }
        }

        return flown;
    }

    private static double DistanceM(Fix from, Fix to) =>
        double.Hypot(double.Hypot(to.East - from.East, to.North - from.North), to.AltitudeM - from.AltitudeM);

    private static Fix Between(Fix from, Fix to, double timeS)
    {
        double share = to.TimeS > from.TimeS ? Math.Clamp((timeS - from.TimeS) / (to.TimeS - from.TimeS), 0, 1) : 0;
        return new Fix(
            timeS,
            double.Lerp(from.East, to.East, share),
            double.Lerp(from.North, to.North, share),
            double.Lerp(from.AltitudeM, to.AltitudeM, share),
            to.Line
        );
    }

    /// <summary>Makes the path end at this time, by cutting a move short or by waiting.</summary>
    private void StopAt(double timeS, int line)
    {
        if (_path is [.., Fix from, Fix to] && to.TimeS > timeS + SameTimeS)
        {
            _path.RemoveAt(_path.Count - 1);
            if (timeS >= from.TimeS + SameTimeS)
            {
                _path.Add(Between(from, to, timeS) with { Line = line });
            }
        }
        else if (_path[^1].TimeS < timeS - SameTimeS)
        {
            _path.Add(_path[^1] with { TimeS = timeS, Line = line });
        }
    }

    private void Move(double[] values, int line)
    {
        Fix here = _path[^1];
        var there = new Fix(0, values[0], values[1], values.Length == 4 ? values[2] : here.AltitudeM, line);
        double travelS = DistanceM(here, there) / values[^1];
        if (travelS is > SameTimeS and < LongestTravelS)
        {
            _path.Add(there with { TimeS = here.TimeS + travelS });
        }
    }
}
