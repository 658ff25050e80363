namespace ReliaLang.Diagnostics;

/// <summary>
/// A kind of message. This is the one catalogue; docs/messages.md explains each code with a wrong and a right model.
/// </summary>
/// <param name="DependsOnValues">
/// Whether other values could make it go away, so that it is no mistake in a branch that is not taken.
/// </param>
internal sealed record DiagnosticKind(string Code, Severity Severity, bool DependsOnValues)
{
    private static readonly List<DiagnosticKind> Known = [];

    public static readonly DiagnosticKind Unreadable = Error(1),
        NotUnicode = Error(2),
        OutsideRoot = Error(3),
        PastLimit = BadValue(4),
        BadOption = Error(5),
        Internal = Error(6),
        MoreMessages = Warning(7),
        BadSnapshot = Error(8),
        BadRevision = Error(9),
        NotCompared = Warning(51),
        Syntax = Error(101),
        Unclosed = Error(102),
        StrayCharacter = Error(103),
        DecimalComma = Error(104),
        BadLiteral = Error(105),
        UnknownName = Error(201),
        Duplicate = Error(202),
        Cycle = Error(203),
        UnitName = Error(204),
        UnknownArgument = Error(205),
        MissingArgument = Error(206),
        NotAParam = Error(207),
        WrongKind = Error(211),
        WrongUnit = Error(212),
        OutOfRange = BadValue(213),
        Undefined = BadValue(214),
        NoSuchField = Error(215),
        Unused = Warning(251),
        Misleading = Warning(252),
        ImpossibleVote = BadValue(301),
        Unstated = BadValue(302),
        SharedSpare = BadValue(303),
        PatternAndItem = BadValue(304),
        BadRule = BadValue(305),
        BadChain = Error(306),
        NoSteadyState = BadValue(307),
        NotWithin = BadValue(308),
        Unsolvable = BadValue(309),
        BadGroup = BadValue(310),
        BadCapacity = BadValue(311),
        BadEventTree = Error(312),
        SlowRepair = Warning(351),
        RuleLeftOut = Warning(352),
        Doubtful = Warning(353),
        HiddenTakeover = Warning(354),
        DoubtfulGroup = Warning(355),
        Approximate = Warning(356),
        RoughSimulation = Warning(357),
        OnlyBounds = Warning(358),
        BrokenXml = Error(401),
        UnsupportedMef = Error(402),
        BadMef = Error(403),
        CannotExport = Error(404),
        BadGalileo = Error(405),
        MefReading = Warning(451),
        GalileoReading = Warning(452),
        BadData = Error(501),
        BadTable = Error(502),
        DoubtfulData = Warning(551),
        BadScale = Error(601),
        BadRating = BadValue(602),
        DoubtfulScheme = Warning(651);

    public static IReadOnlyList<DiagnosticKind> All => Known;

    private static DiagnosticKind Error(int number) => Add(number, Severity.Error, dependsOnValues: false);

    private static DiagnosticKind BadValue(int number) => Add(number, Severity.Error, dependsOnValues: true);

    private static DiagnosticKind Warning(int number) => Add(number, Severity.Warning, dependsOnValues: true);

    private static DiagnosticKind Add(int number, Severity severity, bool dependsOnValues)
    {
        Known.Add(new DiagnosticKind($"REL{number:D4}", severity, dependsOnValues));
        return Known[^1];
    }
}
