using System.Runtime.CompilerServices;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Optimization.Levels;

/// <summary>
/// Each ground link's chance of being under the target, given its <see cref="GroundSpread"/>. The cube root of a gamma variable
/// is close to normal (Wilson and Hilferty), and a logistic curve in a cubic is within 0.00015 of the normal distribution.
/// Links are numbered user by user and then draw by draw.
/// </summary>
internal sealed class GroundMisses(double sinrTarget)
{
    private const double SurelyMetDeviations = -4.5;
    private const double Linear = 1.5976;
    private const double Cubic = 0.070566;

    // The logistic curve is flat long before this, and a larger exponent would take the maths library's slow way.
    private const double MostDeviations = 12;

    // A link that matters less is left out of the slopes, which may save its beam.
    private const double LeastSlope = 5e-4;

    // The tables are padded to whole vectors of any width, with links that never miss.
    private const int WidestVector = 8;

    private double[] _means = [];

    // Of the normal law that the cube root follows, and the ratio of target to SINR under which a miss is not counted.
    private double[] _centres = [];
    private double[] _sharpnesses = [];
    private double[] _safeRatios = [];
    private double[] _ratios = [];
    private double[] _roots = [];
    private double[] _odds = [];
    private int _linkCount;

    private int PaddedCount => (_linkCount + WidestVector - 1) / WidestVector * WidestVector;

    /// <param name="spreads">By draw and then by user.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(GroundSpread[][] spreads)
    {
        _linkCount = spreads.Length * spreads[0].Length;
        int count = PaddedCount;
        if (_means.Length < count)
        {
            (_means, _centres, _sharpnesses, _safeRatios) = (
                new double[count],
                new double[count],
                new double[count],
                new double[count]
            );
            (_ratios, _roots, _odds) = (new double[count], new double[count], new double[count]);
        }

        for (int draw = 0; draw < spreads.Length; draw++)
        {
            for (int user = 0; user < spreads[draw].Length; user++)
            {
                SetLaw((user * spreads.Length) + draw, spreads[draw][user]);
            }
        }

        _safeRatios.AsSpan(_linkCount..count).Fill(double.PositiveInfinity);
    }

    /// <summary>The sum of the chances.</summary>
    /// <param name="sinrs">As drawn.</param>
    /// <param name="slopes">Receives how fast each chance falls with log SINR, or 0 where that is too little to matter.</param>
    public double Expected(ReadOnlySpan<double> sinrs, Span<double> slopes)
    {
        sinrs[.._linkCount].CopyTo(_ratios);
        double sum = Lanes.PayToWiden<double>(_linkCount) ? Expected<WideLanes<double>>() : Expected<UsualLanes<double>>();
        _odds.AsSpan(0, _linkCount).CopyTo(slopes);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetLaw(int link, GroundSpread spread)
    {
        double sharpness = 3 * Math.Sqrt(spread.Shape);
        double deviation = 1 / sharpness;
        double centre = 1 - (deviation * deviation);
        double safeRoot = centre + (SurelyMetDeviations * deviation);
        (_means[link], _centres[link], _sharpnesses[link]) = (spread.Mean, centre, sharpness);
        _safeRatios[link] = double.MaxNative(0, safeRoot * safeRoot * safeRoot);
    }

    /// <summary>
    /// Takes the SINRs from the ratios' table, and leaves the slopes in that of the odds. Short loops overlap best.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Expected<TLanes>()
        where TLanes : unmanaged, ILanes<TLanes>
    {
        int count = PaddedCount;
        for (int link = 0; link < count; link += TLanes.Count)
        {
            TLanes meanSinr = TLanes.Max(Lanes.At<TLanes>(_ratios, link) * Lanes.At<TLanes>(_means, link), TLanes.All(1e-30));
            TLanes ratio = TLanes.Max(TLanes.All(sinrTarget) / meanSinr, TLanes.All(1e-30));
            Lanes.At<TLanes>(_ratios, link) = Lanes.At<TLanes>(_roots, link) = ratio;
        }

        Elementwise.Log(_roots.AsSpan(0, count));
        for (int link = 0; link < count; link += TLanes.Count)
        {
            Lanes.At<TLanes>(_roots, link) *= TLanes.All(1.0 / 3);
        }

        Elementwise.Exp(_roots.AsSpan(0, count));
        for (int link = 0; link < count; link += TLanes.Count)
        {
            TLanes z = Deviations<TLanes>(link);
            Lanes.At<TLanes>(_odds, link) = z * (TLanes.All(-Linear) - (TLanes.All(Cubic) * z * z));
        }

        Elementwise.Exp(_odds.AsSpan(0, count));
        TLanes one = TLanes.All(1);
        TLanes sum = default;
        for (int link = 0; link < count; link += TLanes.Count)
        {
            TLanes z = Deviations<TLanes>(link);
            TLanes chance = one / (one + Lanes.At<TLanes>(_odds, link));
            chance = TLanes.WhereGreater(Lanes.At<TLanes>(_ratios, link), Lanes.At<TLanes>(_safeRatios, link), chance);
            TLanes density = chance * (one - chance) * (TLanes.All(Linear) + (TLanes.All(3 * Cubic) * z * z));
            TLanes slope = density * Lanes.At<TLanes>(_sharpnesses, link) * Lanes.At<TLanes>(_roots, link) * TLanes.All(1.0 / 3);
            Lanes.At<TLanes>(_odds, link) = TLanes.WhereGreater(slope, TLanes.All(LeastSlope), slope);
            sum += chance;
        }

        return TLanes.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TLanes Deviations<TLanes>(int link)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes z = (Lanes.At<TLanes>(_roots, link) - Lanes.At<TLanes>(_centres, link)) * Lanes.At<TLanes>(_sharpnesses, link);
        return TLanes.Min(TLanes.Max(z, TLanes.All(-MostDeviations)), TLanes.All(MostDeviations));
    }
}
