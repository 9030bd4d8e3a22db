using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers.Traces;

/// <summary>BonnMotion's movements: a line per node, of "t x y" or "t x y z" over and over.</summary>
internal sealed class BonnMotionReader : ITrackReader
{
    public bool Recognises(InputFile file, string head) =>
        head.Split('\n', '\r').Select(PlainText.Words).FirstOrDefault(words => words is not ([] or [['#', ..], ..]))
            is { Length: >= 3 } first
        && first.SkipLast(1).All(word => double.IsFinite(PlainText.NumberOrNaN(word)));

    public TrackFile Decode(InputFile file, ReadOptions options)
    {
        List<(double[] Values, int Line)> nodes = [];
        int? size = options.Dimensions + 1;
        file.ForEachLine(
            (line, number) =>
            {
                string[] words = PlainText.Words(line);
                size ??= words is ["#3D"] ? 4 : null;
                if (words is not ([] or [['#', ..], ..]))
                {
                    nodes.Add(
                        nodes.Count < TrackFile.MostTracks
                            ? (
                                Array.ConvertAll(words, word =>
                                    file.Number(word, number, "the value", Coordinates.LargestLocalM)
                                ),
                                number
                            )
                            : throw file.Refuse(number, $"more than the limit of {TrackFile.MostTracks:N0} nodes")
                    );
                }
            }
        );

        int FirstMisfit(int count) =>
            nodes
                .Find(node =>
                    node.Values.Length % count != 0
                    || node.Values.Chunk(count).Zip(node.Values.Chunk(count).Skip(1)).Any(pair => pair.Second[0] < pair.First[0])
                )
                .Line;
        int[] tried = size is int known ? [known] : [3, 4];
        int stride = Array.FindAll(tried, count => FirstMisfit(count) == 0) switch
        {
            [int only] => only,
            [] => throw file.Refuse(
                tried.Max(FirstMisfit),
                "the numbers are not BonnMotion's 't x y' or 't x y z' with rising times; a table needs a header, such as time_s,x_m,y_m,z_m"
            ),
            _ => throw file.Refuse("the numbers could be 't x y' or 't x y z'; say which with --set Flight:Dimensions=2 or 3"),
        };
        Track[] tracks =
        [
            .. nodes.Select(
                (node, index) =>
                    new Track($"{index}", IsGeographic: false, AltitudeReference.Ground)
                    {
                        Fixes =
                        [
                            .. node
                                .Values.Chunk(stride)
                                .Select(point => new Fix(
                                    point[0],
                                    point[1],
                                    point[2],
                                    stride == 4 ? point[3] : double.NaN,
                                    node.Line
                                )),
                        ],
                        IsOnScenarioClock = true,
                        IsPlanned = true,
                    }
            ),
        ];
        return new TrackFile(file.Name, "bonnmotion", $"{Wording.Count(nodes.Count, "node")} in {stride - 1}-D", tracks, []);
    }
}
