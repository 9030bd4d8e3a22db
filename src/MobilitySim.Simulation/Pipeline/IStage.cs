namespace MobilitySim.Simulation.Pipeline;

/// <summary>A plain deterministic step, called once per tick and in order.</summary>
internal interface IStage<in TIn, out TOut>
{
    TOut Step(TIn frame);
}
