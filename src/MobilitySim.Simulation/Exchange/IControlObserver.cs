using MobilitySim.Scenarios.Places;

namespace MobilitySim.Simulation.Exchange;

/// <summary>Is told what control does, as it happens.</summary>
internal interface IControlObserver
{
    void Decided(TimeSpan time, Update update);

    /// <summary>The links have been laid anew, because a decision came into force or the UAVs in the air changed.</summary>
    void Linked(TimeSpan time, UavState[] flying, Link[] links, Update? arrived);

    void LinkChanged(TimeSpan time, int uav, LinkChange change, int station, string cause);
}

/// <summary>The one way in which a decision reaches back into the world.</summary>
internal interface IHeightCommands
{
    /// <summary>A null height sends the UAV back to its plan.</summary>
    void Command(TimeSpan time, int uav, double? heightM);
}
