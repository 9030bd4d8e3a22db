using MobilitySim.Radio;
using MobilitySim.Radio.Propagation;
using MobilitySim.Scenarios.Places;

namespace MobilitySim.Simulation.World;

/// <summary>What the network learns of the true propagation from a user at one place.</summary>
internal delegate IExpectedPropagation Survey(ITruePropagation truth, Position place);

/// <summary>The surveys of one world. A ground user stays where it is, and so does what is known around it.</summary>
internal sealed class Surveyor(Network network, Survey survey)
{
    private readonly IExpectedPropagation?[] _aroundGround = new IExpectedPropagation?[network.GroundUsers.Length];

    public IExpectedPropagation AroundGround(int user) =>
        _aroundGround[user] ??= survey(network.Ground, network.GroundUsers[user].Position);

    public IExpectedPropagation AroundUav(Position place) => survey(network.Air, place);
}
