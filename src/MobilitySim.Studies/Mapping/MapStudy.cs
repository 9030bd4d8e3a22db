using MobilitySim.Input;
using MobilitySim.Radio.Maps;
using MobilitySim.Scenarios.Maps;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Studies.Mapping;

/// <summary>Fits a radio map to a campaign's logs, and checks it on scans that it was not fitted to.</summary>
internal sealed class MapStudy(Campaign campaign, CancellationToken stopping)
{
    private const int MostScansDrawn = 3000;

    private string Place => Wording.List(campaign.Fitted.Select(log => log.Name));

    public (StoredMap Map, MapSummary Summary) Run()
    {
        MapFit whole = Fit(campaign.Fitted) ?? throw TooFewScans("fit");
        (HeldOut kind, Fold[] folds) = Folds.Of(campaign);
        var score = new MapScore();
        List<Prediction> shown = [];
        (MapFit Fit, SurveyLog Log)? flown = kind == HeldOut.Squares ? (whole, campaign.Fitted[0]) : null;
        foreach (Fold fold in folds)
        {
            stopping.ThrowIfCancellationRequested();
            if ((kind == HeldOut.Checks ? whole : Fit(fold.Fitted)) is MapFit fit)
            {
                List<Prediction> predictions = score.Add(fit, fold);
                flown ??= (fit, fold.Scored[0]);
                shown.AddRange(fold.Scored[0].Name == flown.Value.Log.Name ? predictions : []);
            }
        }

        if (score.ScanCount == 0 || flown is not var (flownFit, flownLog))
        {
            throw NothingToScore(kind, folds);
        }

        StoredMap map = Store(whole, score, Drawn(shown, flownLog, whole, score.IntervalFactor));
        MapErrors errors = score.OfMap;
        var check = new MapCheck(
            errors.RmsErrorDb,
            errors.StrongestRmsErrorDb,
            errors.StrongestCellFraction,
            score.OfConstant,
            kind
        )
        {
            Scans = score.ScanCount,
            CoveredFraction = score.CoveredFraction,
            UnmodelledFraction = score.UnmodelledFraction,
            Along = flownLog.Name,
            HasTimes = double.IsFinite(flownLog.Scans[0].TimeS),
            Handovers = LoggedHandovers.Along(flownLog, flownFit == whole ? map : Store(flownFit, score, []), stopping),
        };
        return (map, Summarise(whole, check));
    }

    private static MapFit? Fit(SurveyLog[] logs) =>
        MapFit.Of([.. logs.Select(log => Array.ConvertAll(log.Scans, timed => timed.Scan))], Limits.MostStations);

    /// <summary>Evenly spaced predictions, in the log's order, with cells by the stored map's numbers.</summary>
    private static CheckedScan[] Drawn(List<Prediction> predictions, SurveyLog log, MapFit whole, double intervalFactor)
    {
        Dictionary<TimedScan, int> order = log.Scans.Index().ToDictionary(scan => scan.Item, scan => scan.Index);
        int stride = 1 + (predictions.Count / MostScansDrawn);
        int? NumberOf(CellLevel level) =>
            Array.FindIndex(whole.Cells, cell => cell.Id == level.Cell) is int number and >= 0 ? number : null;
        CheckedScan Draw(Prediction each) =>
            new(
                Math.Round(double.IsFinite(each.Timed.TimeS) ? each.Timed.TimeS : order[each.Timed], 1),
                Math.Round(each.Measured.LevelDb, 1),
                NumberOf(each.Measured),
                Math.Round(each.Predicted.LevelDb, 1),
                NumberOf(each.Predicted),
                Math.Round(intervalFactor * each.DeviationDb, 1)
            );

        return [.. predictions.OrderBy(each => order[each.Timed]).Where((_, index) => index % stride == 0).Select(Draw)];
    }

    private StoredMap Store(MapFit fit, MapScore score, CheckedScan[] drawn) =>
        StoredMap.Of(
            new MapDocument(
                campaign.Origin,
                campaign.Levels,
                campaign.Carrier,
                Math.Round(score.OfMap.RmsErrorDb, 3),
                Math.Round(score.IntervalFactor, 3),
                BeatsConstant: score.OfMap.Against(score.OfConstant).Any(figure => figure.IsBetter),
                Array.ConvertAll(fit.Cells, cell => new MapCell(campaign.CellNames[cell.Id], cell.Centre.X, cell.Centre.Y)),
                drawn,
                Array.ConvertAll(fit.Map.Points, StoredMap.ToNumbers)
            )
        );

    private MapSummary Summarise(MapFit fit, MapCheck check)
    {
        static LogUse Use(SurveyLog log, bool isCheck) => new(log.Name, isCheck, log.Scans.Length, log.Source);

        string[] limit =
            fit.Cells.Length < Limits.MostStations
                ? []
                : [$"A map holds at most {Limits.MostStations} cells, so any rarer ones are left out."];
        var summary = new MapSummary(
            check,
            fit.Cells.Length,
            fit.Map.Points.Length,
            campaign.Levels,
            campaign.Carrier,
            fit.Map.MeasuredHeights.LowestM,
            fit.Map.MeasuredHeights.HighestM,
            [
                .. campaign.Fitted.Select(log => Use(log, isCheck: false)),
                .. campaign.Checks.Select(log => Use(log, isCheck: true)),
            ],
            [.. campaign.Warnings, .. limit]
        );
        return summary with { Text = new MapWords(summary).Verdict() };
    }

    private BadInputException TooFewScans(string task) =>
        new(
            Place,
            $"too few scans to {task} a map: there are {campaign.Fitted.Sum(log => log.Scans.Length):N0}, and a cell must be heard in "
                + $"{MapFit.FewestScans} of those that are fitted. Give more logs, or name the cells' column with --column cell=HEADER"
        );

    private BadInputException NothingToScore(HeldOut kind, Fold[] folds) =>
        kind switch
        {
            HeldOut.Checks => new(
                Wording.List(campaign.Checks.Select(log => log.Name)),
                "hears none of the map's cells; give --check a log of the same network"
            ),
            HeldOut.Squares when folds.Length == 1 => new(
                Place,
                $"lies within one square of {Folds.SquareM} m, so no part can be held out to score a map; give another log, or one to --check"
            ),
            HeldOut.Logs when folds.Any(fold => Fit(fold.Fitted) is not null) => new(
                Place,
                "the logs share no cell; make a map of each, with its own --out"
            ),
            _ => TooFewScans("fit and score"),
        };
}
