using System.Numerics;
using MobilitySim.Radio;
using MobilitySim.Radio.Fading;
using MobilitySim.Simulation.Scenarios;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>Gives the gains and h̄ of every transmitting user. They depend on the seed, the link and the motion, and on nothing else.</summary>
internal sealed class ChannelSampler(Scenario scenario) : IStage<FleetFrame, ChannelFrame>
{
    private readonly Network _network = scenario.Network;
    private readonly ChannelState _channel = scenario.NewChannel();
    private readonly FadingModels _models = new(scenario.Settings.Radio, scenario.Network, scenario.Random);
    private readonly (IUserFading Fading, Complex[] Scattered, double[] Powers)?[] _slots = new (
        IUserFading,
        Complex[],
        double[]
    )?[scenario.GroundCount + scenario.FleetSize];

    public ChannelFrame Step(FleetFrame frame)
    {
        int groundCount = scenario.GroundCount;
        var users = new UserFrame[_channel.UserCount = groundCount + frame.Flying.Length];
        double groundTravelledM = scenario.Settings.Radio.GroundPathM(frame.Tick.Time);
        for (int user = 0; user < groundCount; user++)
        {
            if (_slots[user] is null)
            {
                _network.Ground.Gains(_network.GroundUsers[user].Position, _channel.Gains(user));
            }

            users[user] = Sample(user, user, _network.GroundUsers[user].Position, groundTravelledM);
        }

        for (int user = groundCount; user < users.Length; user++)
        {
            UavState uav = frame.Flying[user - groundCount];
            _network.Air.Gains(uav.Position, _channel.Gains(user));
            users[user] = Sample(user, groundCount + uav.Uav, uav.Position, uav.TravelledM);
        }

        return new ChannelFrame(frame, _channel, users);
    }

    private UserFrame Sample(int user, int slot, Position position, double travelledM)
    {
        Span<Complex> estimates = _channel.Estimates(user);
        (IUserFading fading, Complex[] scattered, double[] powers) = _slots[slot] ??= (
            _models.Create(slot),
            new Complex[estimates.Length],
            new double[_channel.StationCount]
        );
        double wavelengths = travelledM * scenario.Settings.Radio.WavelengthsPerM();
        fading.Describe(position, _network.Air, estimates, powers);
        fading.Scatter(wavelengths, scattered);
        for (int station = 0, element = 0; station < powers.Length; station++)
        {
            double amplitude = Math.Sqrt(powers[station]);
            for (int antenna = 0; antenna < _channel.AntennaCount; antenna++, element++)
            {
                bool exists = antenna < _channel.AntennaCounts[station];
                scattered[element] = exists ? scattered[element] * amplitude : default;
                estimates[element] = exists ? estimates[element] + scattered[element] : default;
            }
        }

        return new UserFrame(slot, wavelengths, fading, scattered, powers);
    }
}
