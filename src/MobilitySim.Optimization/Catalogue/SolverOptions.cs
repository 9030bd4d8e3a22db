using MobilitySim.Optimization.Feedback;
using MobilitySim.Radio.Beams;

namespace MobilitySim.Optimization.Catalogue;

/// <summary>What the settings say to the solvers.</summary>
internal sealed record SolverOptions
{
    /// <summary>The most factorings for one problem.</summary>
    public int PassBudget { get; init; } = Solvers.DefaultPassBudget;

    public BeamDesign Beams { get; init; } = BeamDesign.Mmse;

    /// <summary>The least gain for which an optimiser changes the association.</summary>
    public double LeastGainBpsHz { get; init; }

    /// <summary>For <c>predictive</c>: the share of the period in which some ground user may be under the target.</summary>
    public double GroundRisk { get; init; } = Solvers.DefaultGroundRisk;

    /// <summary>False for the paper's single start.</summary>
    public bool BilayerRestarts { get; init; } = true;

    /// <summary>Whether the UAVs' powers are chosen too, for the problem's own instant.</summary>
    public bool FreesPowers { get; init; }

    /// <summary>A rule that steers the powers, and is run to its end on the problem's own instant.</summary>
    public FeedbackRule? Feedback { get; init; }

    /// <summary>Whether <c>predictive</c> moves every UAV and pair however large the fleet.</summary>
    public bool TriesAllPairs { get; init; }
}
