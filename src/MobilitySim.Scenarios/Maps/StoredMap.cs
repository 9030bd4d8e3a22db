using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using MobilitySim.Input;
using MobilitySim.Radio;
using MobilitySim.Radio.Maps;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Trajectories;

namespace MobilitySim.Scenarios.Maps;

/// <summary>A radio map with the bytes of its file, which every result folder that needs it gets a copy of.</summary>
internal sealed class StoredMap
{
    private const int LargestBytes = 1 << 30;
    private const double LargestM = 1e8;
    private const double LargestDb = 300;

    // A point's x, y, z and unheard level come before its pairs.
    private const int PairsFrom = 4;

    private static readonly JsonSerializerOptions Format = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false) },
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private StoredMap(MapDocument document, byte[] content, Func<Position, Position> place)
    {
        (Document, Content) = (document, content);
        Map = new RadioMap(Array.ConvertAll(document.Points, numbers => ToPoint(numbers, place)), document.Cells.Length);
        CellPlaces = Array.ConvertAll(document.Cells, cell => place(new Position(cell.X, cell.Y, 0)));
    }

    public MapDocument Document { get; }

    public byte[] Content { get; }

    public string Checksum => field ??= Convert.ToHexStringLower(SHA256.HashData(Content));

    /// <summary>This and the next are in the scenario's frame.</summary>
    public RadioMap Map { get; }

    public Position[] CellPlaces { get; }

    public static StoredMap Of(MapDocument document) =>
        new(document, JsonSerializer.SerializeToUtf8Bytes(document, Format), place => place);

    /// <summary>The file that a folder, or the file itself, names.</summary>
    public static string PathOf(string location) =>
        Directory.Exists(location) ? Path.Combine(location, MapDocument.FileName) : location;

    public static StoredMap Read(string location)
    {
        const string Advice = "'mobilitysim map LOG --out DIR' fits one";
        if (Directory.Exists(location) && !File.Exists(PathOf(location)))
        {
            throw new BadInputException(location, $"holds no {MapDocument.FileName}; {Advice}");
        }

        InputFile file = InputFile.At(PathOf(location));
        byte[] content = file.ReadUtf8(LargestBytes);
        try
        {
            using (var json = JsonDocument.Parse(content))
            {
                new JsonField(json.RootElement, file.Name)["formatVersion"].CheckFormatVersion(MapDocument.NewestFormat);
            }

            MapDocument? document = JsonSerializer.Deserialize<MapDocument>(content, Format);
            return document is not null && IsSound(document)
                ? new StoredMap(document, content, place => place)
                : throw new JsonException();
        }
        catch (JsonException)
        {
            throw file.Refuse($"is no radio map, or a damaged one; {Advice}");
        }
    }

    public static double[] ToNumbers(MapPoint point) =>
        [
            point.Place.X,
            point.Place.Y,
            point.Place.Z,
            point.UnheardDb,
            .. point.Heard.SelectMany(heard => new[] { heard.Cell, heard.LevelDb }),
        ];

    /// <summary>The same map with its places counted from another origin. One that has no place on Earth stays as it is.</summary>
    public StoredMap In(LocalFrame? frame)
    {
        if (Document.Origin is not GeoPoint origin || frame is null || frame.Origin == origin)
        {
            return this;
        }

        SettingRules.Require(
            frame.Reaches(origin),
            "Network:OriginLatitude",
            $"is more than {LocalFrame.ReachM / 1000:N0} km from the map"
        );
        var own = new LocalFrame(origin);
        return new StoredMap(Document, Content, place =>
        {
            (double x, double y) = frame.ToLocal(own.ToGeographic(place.X, place.Y));
            return new Position(x, y, place.Z);
        });
    }

    private static MapPoint ToPoint(double[] numbers, Func<Position, Position> place) =>
        new(
            place(new Position(numbers[0], numbers[1], numbers[2])),
            numbers[3],
            [.. numbers.Skip(PairsFrom).Chunk(2).Select(pair => new CellLevel((int)pair[0], pair[1]))]
        );

    private static bool IsSound(MapDocument document)
    {
        bool IsCell(double? number) =>
            number is null || (double.IsInteger(number.Value) && number >= 0 && number < document.Cells.Length);
        bool IsPoint(double[]? numbers) =>
            numbers is { Length: >= PairsFrom }
            && int.IsEvenInteger(numbers.Length)
            && numbers.Take(PairsFrom - 1).All(metres => Math.Abs(metres) <= LargestM)
            && Math.Abs(numbers[PairsFrom - 1]) <= LargestDb
            && numbers.Skip(PairsFrom).Chunk(2).All(pair => IsCell(pair[0]) && Math.Abs(pair[1]) <= LargestDb);

        return document is { Cells.Length: > 0 and <= Limits.MostStations, Points.Length: > 0 }
            && document.Origin is null or { Latitude: >= -90 and <= 90, Longitude: >= -180 and <= 180 }
            && document.Cells.All(cell => cell is { X: >= -LargestM and <= LargestM, Y: >= -LargestM and <= LargestM })
            && document.Checked.All(scan => scan is not null && IsCell(scan.MeasuredCell) && IsCell(scan.PredictedCell))
            && document.Points.All(IsPoint);
    }
}
