namespace ReliaLang.Engines;

/// <summary>The limits that docs/limits.md states. Each keeps a refusal within seconds and under 1 GB.</summary>
internal static class Limits
{
    public const int FileBytes = 32 << 20;
    public const int DataBytes = 256 << 20;
    public const int PartBytes = 1000 << 20;
    public const int UnpackedBytes = 512 << 20;
    public const int WorkbookCells = 200_000_000;
    public const int TableCells = 20_000_000;
    public const int BadCellsShown = 50;
    public const int CountedEvents = 1_000_000_000;
    public const int Tokens = 2_000_000;
    public const int Nesting = 200;
    public const int EvaluationDepth = 200_000;
    public const int ListLength = 2_000_000;
    public const int ValuesInOne = 10_000_000;
    public const int EvaluationSteps = 100_000_000;
    public const int Items = 500_000;
    public const int States = 2_200_000;
    public const int Transitions = 36_000_000;
    public const int StoredProbabilities = 20_000_000;
    public const int MaintenanceDates = 200_000;
    public const int AuditVariants = 100_000_000;
    public const int Samples = 1_000_000_000;
    public const int ItemsOnOneCrewPool = 25;
    public const long DiagramSteps = 400_000_000;
    public const int BoundedTerms = 500_000;
    public const int SampleBudget = 10_000_000;
    public const int EventsInOneSample = 10_000_000;
    public const int UncertaintySamples = 10_000_000;

    /// <summary>Events after which a simulation with no stated number of samples ends.</summary>
    public const double SimulationWork = 1.2e8;
    public const int CutSets = 1_000_000;
    public const int CutSetsOfLargeTree = 100;
    public const int DependentCutSets = 5_000;
    public const int DependentItems = 1_000;
    public const int CommonCauseEvents = 70_000;
    public const int BranchPairs = 8_000_000;
    public const int FormulaSteps = 20_000;
    public const int SimulatedChainStates = 200;
    public const int SimulatedCurveDates = 5_000;
    public const int DiagramNodes = 16_000_000;
    public const int NetworkLinks = 5_000;
    public const int NetworkStates = 1_500_000;
    public const int EventTreeRows = 10_000;
    public const int Sequences = 100_000;
    public const int EventTreeSteps = 1_000_000;
    public const int ExportedPaths = 200_000;
    public const int SubstitutedCutSets = 100_000;
    public const int StockCount = 100_000;
    public const int CapacityLevels = 1_000_000;
    public const int DependentLevels = 2_000;
    public const int StatesUnderHold = 20_000;

    /// <summary>Multiplications that one iterative solution may take.</summary>
    public const double SolverWork = 4e10;
}
