using MobilitySim.Radio;
using MobilitySim.Radio.Pilots;

namespace MobilitySim.Simulation.Exchange;

/// <summary>How the pilots are used at one instant.</summary>
/// <param name="Plan">The one in force.</param>
/// <param name="Rate">What its share of the time leaves.</param>
/// <param name="UsersByPilot">The users who send each pilot, by their numbers at that instant.</param>
/// <param name="SoundedAt">The time of the latest sounding.</param>
internal sealed record PilotUse(PilotPlan Plan, RateModel Rate, int[][] UsersByPilot, TimeSpan SoundedAt);
