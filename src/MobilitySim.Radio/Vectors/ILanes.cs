namespace MobilitySim.Radio.Vectors;

/// <summary>
/// A vector of floats or doubles, of any width. Code is written once against this, and the runtime compiles it for each kind.
/// Such code asks for <c>AggressiveOptimization</c>, because it is slow until these calls are inlined.
/// </summary>
internal interface ILanes<TSelf>
    where TSelf : unmanaged, ILanes<TSelf>
{
    static abstract int Count { get; }

    static abstract Precision Precision { get; }

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf left, TSelf right);

    static abstract TSelf operator *(TSelf left, TSelf right);

    static abstract TSelf operator /(TSelf left, TSelf right);

    static abstract TSelf All(double value);

    /// <summary>sum + left · right.</summary>
    static abstract TSelf AddProduct(TSelf sum, TSelf left, TSelf right);

    /// <summary>sum − left · right.</summary>
    static abstract TSelf SubtractProduct(TSelf sum, TSelf left, TSelf right);

    static abstract double Sum(TSelf values);

    static abstract bool IsZero(TSelf value);

    static abstract TSelf Min(TSelf left, TSelf right);

    static abstract TSelf Max(TSelf left, TSelf right);

    static abstract TSelf SquareRoot(TSelf value);

    static abstract TSelf Exp(TSelf value);

    static abstract TSelf Log(TSelf value);

    /// <summary>The value where left is greater than right, and 0 elsewhere.</summary>
    static abstract TSelf WhereGreater(TSelf left, TSelf right, TSelf value);
}
