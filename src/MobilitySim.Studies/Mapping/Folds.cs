namespace MobilitySim.Studies.Mapping;

/// <summary>What a map is scored on. It is never random rows: readings repeat, so those would show a third of the real error.</summary>
internal enum HeldOut
{
    /// <summary>Logs that the user gave for that.</summary>
    Checks,

    /// <summary>Each fitted log in turn, by a map of the others.</summary>
    Logs,

    /// <summary>Squares of the only log, in three turns.</summary>
    Squares,
}

/// <summary>One turn: a map is fitted to some scans, and scored on the others. The first held-out log is the one that the page shows.</summary>
internal sealed record Fold(SurveyLog[] Fitted, SurveyLog[] Scored);

internal static class Folds
{
    public const double SquareM = 200;
    private const int SquareFolds = 3;

    // Beyond this, several logs are held out together, so that the time does not grow with the square of their number.
    private const int MostLogFolds = 5;

    public static (HeldOut Kind, Fold[] Folds) Of(Campaign campaign) =>
        campaign switch
        {
            { Checks.Length: > 0 } => (HeldOut.Checks, [new Fold(campaign.Fitted, campaign.Checks)]),
            { Fitted: [SurveyLog only] } => (HeldOut.Squares, BySquare(only)),
            _ => (HeldOut.Logs, ByLog(campaign.Fitted)),
        };

    private static Fold[] ByLog(SurveyLog[] logs)
    {
        int count = Math.Min(MostLogFolds, logs.Length);
        Fold FoldAt(int turn) =>
            new([.. logs.Where((_, index) => index % count != turn)], [.. logs.Where((_, index) => index % count == turn)]);
        return [.. Enumerable.Range(0, count).Select(FoldAt)];
    }

    /// <summary>The squares take turns in the order in which they are first entered, so that no straight path falls to one fold.</summary>
    private static Fold[] BySquare(SurveyLog log)
    {
        Dictionary<(double, double), int> turns = [];
        int TurnOf(TimedScan timed)
        {
            (double, double) square = (Math.Floor(timed.Scan.Place.X / SquareM), Math.Floor(timed.Scan.Place.Y / SquareM));
            turns.TryAdd(square, turns.Count % SquareFolds);
            return turns[square];
        }

        return
        [
            .. log
                .Scans.ToLookup(TurnOf)
                .Select(own => new Fold(
                    [log with { Scans = [.. log.Scans.Where(scan => TurnOf(scan) != own.Key)] }],
                    [log with { Scans = [.. own] }]
                )),
        ];
    }
}
