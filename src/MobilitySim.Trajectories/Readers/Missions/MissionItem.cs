namespace MobilitySim.Trajectories.Readers.Missions;

/// <summary>A MAVLink mission item. Parameters 5 to 7 are latitude, longitude and altitude; a missing one is NaN.</summary>
internal sealed record MissionItem(int Id, MavCommand Command, int Frame, double[] Parameters, int Line = 0);

/// <summary>What a mission's file says about the aircraft.</summary>
/// <param name="Airframe">Decides how it lands, and whether it can wait at a waypoint. Null: as a rotorcraft.</param>
/// <param name="IsPx4">PX4 takes an altitude of 0 as written, and ArduCopter as "keep the height".</param>
/// <param name="SpeedMps">Until a command changes it; 0 if unknown.</param>
internal sealed record Aircraft(Airframe? Airframe, bool IsPx4, double SpeedMps);
