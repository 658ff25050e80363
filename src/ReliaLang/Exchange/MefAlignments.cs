using System.Globalization;
using ReliaLang.Diagnostics;
using ReliaLang.Text;

namespace ReliaLang.Exchange;

/// <summary>Writes each report of an Open-PSA model again for each phase of each alignment.</summary>
internal sealed class MefAlignments(MefNames names, TranslatedLines lines, DiagnosticBag diagnostics)
{
    /// <summary>How far the fractions of an alignment may miss 1, as in SCRAM.</summary>
    private const double Rounding = 1e-4;

    private readonly OrderedDictionary<string, Element> defined = [];

    public void Define(Element alignment)
    {
        string name = alignment.Identifier();
        if (!defined.TryAdd(name, alignment))
            throw alignment.DefinedBefore(defined[name]);
    }

    public void Write(IReadOnlyList<MefReport> reports)
    {
        foreach (var (name, alignment) in defined)
        {
            var phases = PhasesOf(alignment);
            diagnostics.Report(
                DiagnosticKind.MefReading,
                alignment.At,
                $"only the reports that end in '{name}' or its phases include this alignment; as in SCRAM, each "
                    + "phase is a mission of its own, as long as its fraction of the mission time",
                $"read the mean over the phases from the report that ends in '_{name}'"
            );
            lines.AddAll(["", $"# Alignment {name}"], alignment.At);
            foreach (var report in reports)
                WriteForPhases(report, name, phases, alignment.At);
        }
    }

    private void WriteForPhases(MefReport report, string alignment, List<Phase> phases, Location at)
    {
        var shares = new List<(string Fraction, string Report)>();
        foreach (var phase in phases)
        {
            string name = names.FreshWritten($"{report.Name}_{alignment}_{phase.Name}");
            lines.Add($"report {name} = {FreshNames.Written(report.Name)} with {{ {phase.Settings} }}", phase.At);
            shares.Add((Wording.Exact(phase.Fraction), name));
        }
        string Sum(string part) => string.Join(" + ", shares.Select(each => $"{each.Fraction} * {each.Report}{part}"));
        string MeanOfRows(string row) =>
            $"[{{sequence: {shares[0].Report}[{row}].sequence, probability: {Sum($"[{row}].probability")}}} "
            + $"for {row} in 1..count({shares[0].Report})]";
        string? mean = report.Kind switch
        {
            MefReportKind.Probability => Sum(""),
            MefReportKind.Sequences => MeanOfRows(names.FreshWritten("place")),
            MefReportKind.CutSets => null,
        };
        if (mean is not null)
            lines.Add($"report {names.FreshWritten($"{report.Name}_{alignment}")} = {mean}", at);
    }

    private List<Phase> PhasesOf(Element alignment)
    {
        var phases = alignment.Contents.ConvertAll(ReadPhase);
        foreach (var same in phases.GroupBy(phase => phase.Name).Where(same => same.Count() > 1))
            throw alignment.Bad($"has the phase '{same.Key}' twice", "keep one");
        double sum = phases.Sum(phase => phase.Fraction);
        if (Math.Abs(sum - 1) > Rounding)
            throw alignment.Bad($"has phases whose time fractions sum to {Wording.Number(sum)}", "make them sum to 1");
        return phases;
    }

    private Phase ReadPhase(Element phase)
    {
        if (phase.Name != "define-phase")
            throw phase.Unsupported("in an alignment");
        string text = phase.Required("time-fraction");
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double fraction);
        if (!isNumber || fraction is not (> 0 and <= 1))
            throw phase.Bad($"has the time fraction '{Wording.Short(text)}'", "write a number above 0, and at most 1");
        var owner = new MefDefinition(phase, "phase", "", isPrivate: false);
        var settings = new OrderedDictionary<string, string>
        {
            [MefImporter.MissionTime] = $"{Wording.Exact(fraction)} * {MefImporter.MissionTime}",
        };
        foreach (var instruction in phase.Contents)
        {
            if (instruction.Name != "set-house-event")
                throw instruction.Unsupported("in a phase");
            var houseEvent = names.Resolve(instruction, owner, diagnostics, "house-event");
            settings[FreshNames.Written(houseEvent.Name)] = MefTerms.StateOf(instruction);
        }
        string written = string.Join(", ", settings.Select(each => $"{each.Key}: {each.Value}"));
        return new Phase(phase.Identifier(), fraction, written, phase.At);
    }

    /// <param name="Settings">The body of its 'with'.</param>
    private sealed record Phase(string Name, double Fraction, string Settings, Location At);
}

internal enum MefReportKind
{
    Probability,
    Sequences,
    CutSets,
}

/// <summary>A report that the translation of an Open-PSA model has.</summary>
internal sealed record MefReport(string Name, MefReportKind Kind);
