using System.Numerics;
using MathNet.Numerics.Distributions;
using MobilitySim.Radio;
using MobilitySim.Radio.Propagation;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scenarios;
using MobilitySim.Simulation.Settings;

namespace MobilitySim.Simulation.Policies;

/// <summary>
/// Draws channels that the coming period might bring, at times spread evenly over it. It uses the tracker's estimates,
/// the fading's statistics, the expected positions and random numbers of its own: never the true channel,
/// nor the shadowing of a place not yet reached. A UAV that will have finished has no gain in a draw.
/// </summary>
internal sealed class Forecaster(Scenario scenario)
{
    private static readonly TimeSpan LongestHorizon = TimeSpan.FromMinutes(10);

    private readonly bool _knowsPlan = scenario.HasPlan && scenario.Settings.Predictive.KnowsPlan;
    private readonly List<ChannelState> _buffers = [];

    /// <summary>The draws hold until the next call.</summary>
    public Uplink[] Forecast(TrackedFrame frame, TimeSpan heldFor)
    {
        // Past the end of a known plan there is nothing to fit.
        TimeSpan latency = scenario.Settings.Optimizer.Latency.Value,
            left = _knowsPlan ? scenario.Plan.End - frame.Tick.Time - latency : LongestHorizon;
        long heldTicks = Math.Max(1, new[] { heldFor, left, LongestHorizon }.Min().Ticks / scenario.Tick.Ticks);
        RandomStream random = scenario.Random.For(RandomPurpose.Forecast).Fork((int)frame.Tick.Index);
        var draws = new Uplink[scenario.Settings.Predictive.Draws];
        for (int index = 0; index < draws.Length; index++)
        {
            if (index == _buffers.Count)
            {
                _buffers.Add(scenario.NewChannel());
            }

            Draw(
                frame,
                latency + (scenario.Tick * (long)((index + 0.5) / draws.Length * heldTicks)),
                _buffers[index],
                random.Fork(index)
            );
            draws[index] = scenario.UplinkOver(_buffers[index]);
        }

        return draws;
    }

    private void Draw(TrackedFrame frame, TimeSpan ahead, ChannelState draw, RandomStream random)
    {
        ChannelState known = frame.Estimate.Channel;
        draw.UserCount = known.UserCount;
        var steadyNow = new Complex[known.StationCount * known.AntennaCount];
        double[] powersNow = new double[known.StationCount],
            powersThen = new double[known.StationCount];
        for (int user = 0; user < known.UserCount; user++)
        {
            int uav = user - scenario.GroundCount;
            Position now = uav < 0 ? scenario.Network.GroundUsers[user].Position : frame.Flying[uav].Position;
            (Position then, double pathM) =
                uav < 0 ? (now, scenario.Settings.Radio.GroundPathM(ahead)) : Expect(frame.Flying[uav], frame.Tick.Time, ahead);
            IPropagation guessed = uav < 0 ? scenario.Network.Air : scenario.Network.Air.GuessFrom(now, random.Fork(user));
            if (uav < 0)
            {
                known.Gains(user).CopyTo(draw.Gains(user));
            }
            else if (_knowsPlan && !scenario.Plan.IsFlying(frame.Flying[uav].Uav, frame.Tick.Time + ahead))
            {
                draw.Gains(user).Clear();
            }
            else
            {
                guessed.Gains(then, draw.Gains(user));
            }

            // Given the estimate, the scatter then is c times the scatter now, plus a new part of the remaining power.
            var fading = frame.World.Users[user].Fading;
            double correlation = fading.Autocorrelation(pathM * scenario.Settings.Radio.WavelengthsPerM()),
                kept = correlation * correlation;
            Span<Complex> estimates = draw.Estimates(user),
                estimatesNow = known.Estimates(user);
            fading.Describe(now, scenario.Network.Air, steadyNow, powersNow);
            fading.Describe(then, guessed, estimates, powersThen);
            for (int station = 0, element = 0; station < known.StationCount; station++)
            {
                // The scatter's power changes where line of sight is won or lost.
                double growth = powersNow[station] > 0 ? powersThen[station] / powersNow[station] : 0;
                double deviation = Math.Sqrt(
                    Math.Max(0, ((1 - kept) * powersThen[station]) + (kept * growth * known.StaleVariances(user)[station])) / 2
                );
                for (int antenna = 0; antenna < known.AntennaCount; antenna++, element++)
                {
                    Complex scatter =
                        (correlation * Math.Sqrt(growth) * (estimatesNow[element] - steadyNow[element]))
                        + new Complex(Normal.Sample(random, 0, deviation), Normal.Sample(random, 0, deviation));
                    estimates[element] = antenna < known.AntennaCounts[station] ? estimates[element] + scatter : default;
                }
            }
        }
    }

    private (Position Position, double PathM) Expect(UavState uav, TimeSpan now, TimeSpan ahead)
    {
        if (!_knowsPlan)
        {
            (Position place, Position speed, double seconds) = (uav.Position, uav.VelocityMps, ahead.TotalSeconds);
            return (
                new Position(
                    place.X + (speed.X * seconds),
                    place.Y + (speed.Y * seconds),
                    Math.Max(0, place.Z + (speed.Z * seconds))
                ),
                speed.DistanceM(default) * seconds
            );
        }

        UavState planned = scenario.Plan.StateOf(uav.Uav, now + ahead);
        bool followsPlannedHeight = scenario.Settings.Heights.Control == HeightControl.Fixed;
        return (
            followsPlannedHeight ? planned.Position : planned.Position with { Z = uav.Position.Z },
            planned.TravelledM - scenario.Plan.StateOf(uav.Uav, now).TravelledM
        );
    }
}
