using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers.Traces;

/// <summary>BonnMotion's movements: a line per node, of "t x y" or "t x y z" over and over.</summary>
internal sealed class BonnMotionReader : ITrackReader
{
    private const int FewestRowsOfTable = 5;

    public bool Recognises(InputFile file, string head, ReadOptions options)
    {
        string[][] lines = [.. head.Split('\n', '\r').Take(2 * HeaderSearch.MostTitleRows).Select(PlainText.Words)];
        double[][] rows = [.. lines.Where(IsData).Select(words => Array.ConvertAll(words, PlainText.NumberOrNaN))];
        bool beginsWithNumbers = rows is [{ Length: >= 3 } first, ..] && first.SkipLast(1).All(double.IsFinite);
        bool isDeclared = lines.Any(words => words is ["#3D"]);
        return beginsWithNumbers && (isDeclared || !IsTable(rows, options.Dimensions));
    }

    public TrackFile Decode(InputFile file, ReadOptions options)
    {
        List<(double[] Values, int Line)> nodes = [];
        int? size = options.Dimensions + 1;
        file.ForEachLine(
            (line, number) =>
            {
                string[] words = PlainText.Words(line);
                size ??= words is ["#3D"] ? 4 : null;
                if (!IsData(words))
                {
                    return;
                }

                if (nodes.Count == TrackFile.MostTracks)
                {
                    throw file.Refuse(number, $"more than the limit of {TrackFile.MostTracks:N0} nodes");
                }

                nodes.Add(
                    (Array.ConvertAll(words, word => file.Number(word, number, "the value", Coordinates.LargestLocalM)), number)
                );
            }
        );

        int FirstMisfit(int count) => nodes.Find(node => !Fits(node.Values, count)).Line;
        int[] tried = size is int known ? [known] : [3, 4];
        int stride = Array.FindAll(tried, count => FirstMisfit(count) == 0) switch
        {
            [int only] => only,
            [] => throw file.Refuse(
                tried.Max(FirstMisfit),
                "the numbers are not BonnMotion's 't x y' or 't x y z' with rising times; "
                    + "a table needs rows of one length, and a header such as time_s,x_m,y_m,z_m"
            ),
            _ => throw file.Refuse("the numbers could be 't x y' or 't x y z'; say which with --set Flight:Dimensions=2 or 3"),
        };
        Track[] tracks = [.. nodes.Select((node, index) => ToTrack($"{index}", node.Values, stride, node.Line))];
        return new TrackFile(file.Name, "bonnmotion", $"{Wording.Count(nodes.Count, "node")} in {stride - 1}-D", tracks, []);
    }

    private static bool IsData(string[] words) => words is not ([] or [['#', ..], ..]);

    private static bool Fits(double[] values, int stride) =>
        values.Length % stride == 0
        && Enumerable.Range(1, (values.Length / stride) - 1).All(point => values[point * stride] >= values[(point - 1) * stride]);

    /// <summary>In a table, rows have one length and time runs down a column. In a trace, time runs along each line.</summary>
    private static bool IsTable(double[][] lines, int? dimensions)
    {
        // The last line may be cut short.
        double[][] rows = lines.Length > 2 ? lines[..^1] : lines;
        int width = rows[0].Length;
        if (rows.Length < 2 || rows.Any(row => row.Length != width))
        {
            return false;
        }

        int[] strides = Array.FindAll([3, 4], stride => width > stride && rows.All(row => Fits(row, stride)));
        if (strides.Length == 0)
        {
            return true;
        }

        bool IsConstant(int column) => rows.All(row => row[column] == rows[0][column]);
        bool Rises(int column) =>
            !IsConstant(column) && rows.Zip(rows.Skip(1)).All(pair => pair.First[column] <= pair.Second[column]);
        bool sharesTimes = strides.Any(stride => IsConstant(0) && IsConstant(stride) && rows[0][stride] > rows[0][0]);
        return dimensions is null && !sharesTimes && rows.Length >= FewestRowsOfTable && Enumerable.Range(0, width).Any(Rises);
    }

    private static Track ToTrack(string name, double[] values, int stride, int line) =>
        new(name, IsGeographic: false, AltitudeReference.Ground)
        {
            Fixes =
            [
                .. values
                    .Chunk(stride)
                    .Select(point => new Fix(point[0], point[1], point[2], stride == 4 ? point[3] : double.NaN, line)),
            ],
            IsOnScenarioClock = true,
            IsPlanned = true,
        };
}
