using MathNet.Numerics.Statistics;
using MobilitySim.Radio.Maps;

namespace MobilitySim.Studies.Mapping;

/// <summary>The three figures of a prediction on held-out scans. The errors count only the cells that are modelled.</summary>
/// <param name="RmsErrorDb">Of all readings heard.</param>
/// <param name="StrongestRmsErrorDb">Of each scan's strongest level.</param>
/// <param name="StrongestCellFraction">The share of all scans whose strongest cell is right. Any that ties for it is.</param>
internal record MapErrors(double RmsErrorDb, double StrongestRmsErrorDb, double StrongestCellFraction)
{
    // Less than a tenth of a dB, or two points of the scans, is no gain.
    private const double LeastGainDb = 0.1;
    private const double LeastGainShare = 0.02;

    /// <summary>Each figure's name, and whether this is better on it than another prediction.</summary>
    public (string Figure, bool IsBetter)[] Against(MapErrors other) =>
        [
            ("the readings", RmsErrorDb < other.RmsErrorDb - LeastGainDb),
            ("the strongest level", StrongestRmsErrorDb < other.StrongestRmsErrorDb - LeastGainDb),
            ("the strongest cell", StrongestCellFraction > other.StrongestCellFraction + LeastGainShare),
        ];
}

/// <summary>A held-out scan, and what its fold's map predicted. Cells are by the campaign's numbers.</summary>
/// <param name="Timed">The scan.</param>
/// <param name="Measured">Its strongest cell.</param>
/// <param name="Predicted">The map's.</param>
/// <param name="DeviationDb">Of that prediction, before it is widened to an interval.</param>
internal sealed record Prediction(TimedScan Timed, CellLevel Measured, CellLevel Predicted, double DeviationDb);

/// <summary>Scores maps on held-out scans, beside the constants that their own scans give.</summary>
internal sealed class MapScore
{
    private const double IntervalShare = 0.9;

    private readonly Tally _ofMap = new();
    private readonly Tally _ofConstant = new();
    private readonly List<double> _scaledErrors = [];
    private long _coveredCount;
    private long _allScanCount;
    private long _allReadingCount;

    public long ScanCount => _ofMap.ScanCount;

    public MapErrors OfMap => _ofMap.Errors(_allScanCount);

    public MapErrors OfConstant => _ofConstant.Errors(_allScanCount);

    /// <summary>The share of the readings that are of cells which their map lacks.</summary>
    public double UnmodelledFraction => 1 - ((double)_scaledErrors.Count / _allReadingCount);

    /// <summary>The share of the scans that lay within their map's measurements.</summary>
    public double CoveredFraction => (double)_coveredCount / ScanCount;

    /// <summary>q: nine tenths of the errors are within this many of the map's own deviations.</summary>
    public double IntervalFactor => _scaledErrors.Quantile(IntervalShare);

    /// <summary>Scores a fold, and returns the predictions along its first held-out log.</summary>
    public List<Prediction> Add(MapFit fit, Fold fold)
    {
        CellLevel[] strongest =
        [
            .. fold
                .Fitted.SelectMany(log => log.Scans)
                .Select(timed => fit.Modelled(timed.Scan))
                .Where(heard => heard.Length > 0)
                .Select(Strongest),
        ];
        var usual = new CellLevel(
            strongest.CountBy(level => level.Cell).MaxBy(cell => cell.Value).Key,
            strongest.Average(level => level.LevelDb)
        );
        double[] meansDb = Array.ConvertAll(fit.Cells, cell => cell.MeanDb);
        var levelsDb = new double[fit.Cells.Length];
        CellLevel ById(CellLevel level) => level with { Cell = fit.Cells[level.Cell].Id };

        List<Prediction> predictions = [];
        foreach (SurveyLog log in fold.Scored)
        {
            foreach (TimedScan timed in log.Scans)
            {
                _allScanCount++;
                _allReadingCount += timed.Scan.Heard.Length;
                if (fit.Modelled(timed.Scan) is not [_, ..] heard)
                {
                    continue;
                }

                double spread = fit.Map.Predict(timed.Scan.Place, levelsDb);
                var predicted = new CellLevel(Array.IndexOf(levelsDb, levelsDb.Max()), levelsDb.Max());
                double topOfAllDb = Strongest(timed.Scan.Heard).LevelDb;
                _ofMap.Add(heard, topOfAllDb, levelsDb, predicted);
                _ofConstant.Add(heard, topOfAllDb, meansDb, usual);
                _scaledErrors.AddRange(
                    heard.Select(level =>
                        Math.Abs(levelsDb[level.Cell] - level.LevelDb) / (spread * fit.Map.DeviationsDb[level.Cell])
                    )
                );
                _coveredCount += fit.Map.Covers(timed.Scan.Place) ? 1 : 0;
                if (ReferenceEquals(log, fold.Scored[0]))
                {
                    predictions.Add(
                        new Prediction(
                            timed,
                            ById(Strongest(heard)),
                            ById(predicted),
                            spread * fit.Map.DeviationsDb[predicted.Cell]
                        )
                    );
                }
            }
        }

        return predictions;
    }

    private static CellLevel Strongest(CellLevel[] heard) => heard.MaxBy(level => level.LevelDb);

    private sealed class Tally
    {
        private long _readingCount;
        private double _squaresDb2;
        private double _strongestSquaresDb2;
        private long _rightCount;

        public long ScanCount { get; private set; }

        public void Add(CellLevel[] heard, double topOfAllDb, double[] levelsDb, CellLevel strongest)
        {
            double topDb = Strongest(heard).LevelDb;
            ScanCount++;
            _readingCount += heard.Length;
            _squaresDb2 += heard.Sum(level => Math.Pow(levelsDb[level.Cell] - level.LevelDb, 2));
            _strongestSquaresDb2 += Math.Pow(strongest.LevelDb - topDb, 2);
            _rightCount += heard.Contains(strongest with { LevelDb = topOfAllDb }) ? 1 : 0;
        }

        public MapErrors Errors(long allScanCount) =>
            new(
                Math.Sqrt(_squaresDb2 / _readingCount),
                Math.Sqrt(_strongestSquaresDb2 / ScanCount),
                (double)_rightCount / allScanCount
            );
    }
}
