namespace ReliaLang.Engines;

internal enum IntervalKind
{
    Exact,
    Bound,
    Confidence,
}
