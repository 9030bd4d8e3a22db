using MobilitySim.Input;

namespace MobilitySim.Scenarios.Maps;

/// <summary>How far a result on a radio map can be trusted. Every verdict says so.</summary>
/// <param name="ErrorDb">The map's held-out error.</param>
/// <param name="CoveredFraction">The share of the flight that lies within its measurements.</param>
internal sealed record MapTrust(double ErrorDb, double CoveredFraction)
{
    public const double LeastQuietCover = 0.9;
    private const double LeastConfidentCover = 0.5;

    /// <summary>Whether most of the flight is within the measurements.</summary>
    public bool IsConfident => CoveredFraction >= LeastConfidentCover;

    public static MapTrust? Of(double? errorDb, double? coveredFraction) =>
        (errorDb, coveredFraction) is (double error, double covered) ? new MapTrust(error, covered) : null;

    /// <summary>Of several flights that are compared, the one that is least covered. Null if none is on a map.</summary>
    public static MapTrust? Least(IEnumerable<MapTrust?> all) => all.OfType<MapTrust>().MinBy(trust => trust.CoveredFraction);

    /// <summary>A map's heights in words, such as "90 to 110 m".</summary>
    public static string Heights((double LowestM, double HighestM) measured) =>
        $"{string.Join(" to ", new[] { $"{measured.LowestM:0}", $"{measured.HighestM:0}" }.Distinct())} m";

    public string Sentence()
    {
        string covered = Wording.NeverRoundedUp(CoveredFraction);
        return IsConfident
            ? $"The map's held-out error is {ErrorDb:0.0} dB, and its measurements cover {covered} of the flight."
            : $"There is no confident answer: the map's measurements cover only {covered} of the flight. Its held-out error of "
                + $"{ErrorDb:0.0} dB does not hold outside them, so these figures are a guess.";
    }

    /// <summary>A verdict with that sentence after it, or before it if it overrules the verdict.</summary>
    public string Beside(string verdict) => IsConfident ? $"{verdict} {Sentence()}" : $"{Sentence()} {verdict}";
}
