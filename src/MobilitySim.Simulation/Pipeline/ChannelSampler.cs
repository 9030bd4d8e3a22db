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
    private readonly FadingModels _models = new(scenario.Settings, scenario.Network);
    private readonly (IUserFading Fading, Complex[] Scattered)?[] _slots = new (IUserFading, Complex[])?[scenario.GroundCount + scenario.FleetSize];
    private bool _hasGroundGains;

    public ChannelFrame Step(FleetFrame frame)
    {
        Settings.RadioSettings radio = scenario.Settings.Radio;
        int groundCount = scenario.GroundCount;
        var users = new UserFrame[_channel.UserCount = groundCount + frame.Flying.Length];
        double groundTravelledM = radio.GroundSpeedKmh / 3.6 * frame.Tick.Time.TotalSeconds;
        for (int user = 0; user < groundCount; user++)
        {
            if (!_hasGroundGains)
            {
                scenario.Propagation.Gains(isAir: false, _network.GroundUsers[user].Position, _channel.Gains(user));
            }

            users[user] = Sample(user, user, _network.GroundUsers[user].Position, groundTravelledM);
        }

        _hasGroundGains = true;
        for (int user = groundCount; user < users.Length; user++)
        {
            UavState uav = frame.Flying[user - groundCount];
            scenario.Propagation.Gains(isAir: true, uav.Position, _channel.Gains(user));
            users[user] = Sample(user, groundCount + uav.Uav, uav.Position, uav.TravelledM);
        }

        return new ChannelFrame(frame, _channel, users);
    }

    private UserFrame Sample(int user, int slot, Position position, double travelledM)
    {
        Span<Complex> estimates = _channel.Estimates(user);
        (IUserFading fading, Complex[] scattered) = _slots[slot] ??= (_models.Create(slot), new Complex[estimates.Length]);
        double wavelengths = travelledM * scenario.Settings.Radio.WavelengthsPerM();
        fading.Steady(position, estimates);
        fading.Scatter(wavelengths, scattered);
        for (int element = 0; element < estimates.Length; element++)
        {
            estimates[element] += scattered[element];
        }

        return new UserFrame(slot, wavelengths, fading, scattered);
    }
}
