using MobilitySim.Radio;
using MobilitySim.Radio.Propagation;

namespace MobilitySim.Simulation.World;

/// <summary>What the network learns of the true propagation from a user at one place.</summary>
internal delegate IExpectedPropagation Survey(ITruePropagation truth, Position place);
