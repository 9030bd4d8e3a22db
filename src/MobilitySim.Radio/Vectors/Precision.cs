namespace MobilitySim.Radio.Vectors;

internal enum Precision
{
    Double,
    Single,
}
