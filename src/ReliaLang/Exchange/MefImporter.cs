using System.Text;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Files;
using ReliaLang.Text;

namespace ReliaLang.Exchange;

/// <summary>A .rel model written from Open-PSA files, which knows the element that each of its lines came from.</summary>
internal sealed record MefTranslation(SourceText Source, List<Location> Origins)
{
    public Location Origin(Location at) => at.Source == Source ? Origins[Math.Min(at.Line, Origins.Count) - 1] : at;
}

/// <summary>Translates the Open-PSA Model Exchange Format. Whatever it does not know is an error; nothing is skipped.</summary>
internal sealed class MefImporter(DiagnosticBag diagnostics)
{
    public const string MissionTime = "mission_time";

    private readonly MefNames names = new();
    private readonly List<(string Text, Location From)> lines = [];
    private readonly List<(Element Element, MefDefinition? Definition)> contents = [];
    private readonly Dictionary<MefDefinition, MefDefinition[]> members = [];
    private bool usesLibrary;

    public static MefTranslation? Translate(IReadOnlyList<string> paths, Workspace workspace, DiagnosticBag diagnostics)
    {
        var importer = new MefImporter(diagnostics);
        foreach (string path in paths.DistinctBy(Path.GetFullPath))
            importer.Guarded(Location.StartOf(path), () =>
                importer.ReadFile(XmlTree.Read(path, workspace.Read(path, Limits.FileBytes)))
            );
        return diagnostics.HasErrors ? null : importer.Write(paths);
    }

    private static bool IsRemark(Element element) => element.Name is "label" or "attributes";

    private void Guarded(Location at, Action work)
    {
        try
        {
            work();
        }
        catch (ModelException mistake)
        {
            diagnostics.Report(mistake, at);
        }
    }

    private void ReadFile(Element root)
    {
        if (root.Name != "opsa-mef")
            throw root.Bad("is not the root of an Open-PSA model", "the file must hold one <opsa-mef>");
        MefMarkup.Check(root, diagnostics);
        ReadContainer(root, "", isPrivate: false);
    }

    private void ReadContainer(Element container, string path, bool isPrivate)
    {
        if (path.Length > 10_000)
            throw ModelException.PastLimit(
                "the length of this container's path",
                10_000,
                "nest fewer components",
                container.At
            );
        contents.Add((container, null));
        foreach (var element in container.Children.Where(child => !IsRemark(child)))
            Guarded(element.At, () =>
            {
                bool ownsName = element["role"] switch
                {
                    null => isPrivate,
                    "private" => true,
                    "public" => false,
                    var other => throw element.Bad($"has the role '{other}'", "write public or private"),
                };
                if (element.Name == "model-data")
                    ReadContainer(element, path, ownsName);
                else if (!MefMarkup.IsDefinition(element))
                    throw element.Unsupported($"in <{container.Name}>");
                else if (element.Name is "define-fault-tree" or "define-component")
                    ReadContainer(element, (path.Length == 0 ? "" : path + ".") + element.Required("name"), ownsName);
                else
                    Define(element, path, ownsName);
            });
    }

    private void Define(Element element, string path, bool isPrivate)
    {
        var definition = names.Define(new MefDefinition(element, element.Name[7..], path, isPrivate));
        contents.Add((element, definition));
        if (definition.Kind != "CCF-group")
            return;
        members[definition] =
        [
            .. Part(element, "members")
                .Children.Select(member =>
                    member is { Name: "basic-event", Children: [] }
                        ? names.Define(new MefDefinition(member, member.Name, path, isPrivate))
                        : throw (member.Name == "basic-event" ? member.Children[0] : member).Unsupported(
                            "among the <members>"
                        )
                ),
        ];
    }

    private static Element Part(Element group, string name) =>
        group.Children.FindAll(child => child.Name == name) is [var only]
            ? only
            : throw group.Bad($"needs one <{name}>", "a group has <members>, a <distribution> and its factors");

    private static Element Only(Element holder, string what) =>
        holder.Children.FindAll(child => !IsRemark(child)) switch
        {
            [var only] => only,
            [] => throw holder.Bad(
                $"{(holder["name"] is { } name ? $"'{name}' " : "")}has no {what}",
                $"give it its {what}"
            ),
            var several => throw several[1].Bad($"is one {what} too many for <{holder.Name}>", "keep one"),
        };

    private MefTranslation? Write(IReadOnlyList<string> paths)
    {
        names.AssignNames();
        foreach (var (element, definition) in contents)
            Guarded(element.At, () =>
            {
                if (definition is null)
                    WriteHeading(element);
                else
                    WriteDefinition(definition);
            });
        lines.Add(("", contents[0].Element.At));
        foreach (var top in names.All.Where(each => each is { Kind: "gate", IsUsed: false }))
            lines.Add(
                (
                    $"report {MefNames.Written(names.Fresh(top.Name + "_probability"))} = probability({MefNames.Written(top.Name)}, at: {MissionTime})",
                    top.Element.At
                )
            );
        if (diagnostics.HasErrors)
            return null;

        string[] header =
        [
            $"# Imported from {Diagnostic.Printable(string.Join(", ", paths.Select(Path.GetFileName)))}. Plain times are in hours, and plain rates per hour.",
            "",
            .. usesLibrary ? (string[])["import \"std/mef\"", ""] : [],
            $"param {MissionTime} = 8760 h",
        ];
        lines.InsertRange(0, header.Select(line => (line, contents[0].Element.At)));
        var (text, origins) = (new StringBuilder(), new List<Location>());
        foreach (var (index, (line, from)) in lines.Index())
        {
            if (line.Length == 0 && lines[index - 1].Text.Length == 0)
                continue;
            foreach (string part in Wrapped(line))
            {
                text.Append(part).Append('\n');
                origins.Add(from);
            }
        }
        return new MefTranslation(new SourceText(paths[0], text.ToString()), origins);
    }

    /// <summary>Breaks a long gate after an operator, where the declaration goes on.</summary>
    private static IEnumerable<string> Wrapped(string line)
    {
        const int Width = 110;
        int start = 0;
        for (int i = 0, cut = 0, quotes = 0; i < line.Length && line.Length > Width && line[0] != '#'; i++)
        {
            quotes += line[i] == '`' ? 1 : 0;
            var before = line.AsSpan(0, i);
            if (
                line[i] == ' '
                && quotes % 2 == 0
                && (before.EndsWith(" or") || before.EndsWith(" and") || (before.EndsWith(",") && line[^1] != '}'))
            )
                cut = i;
            if (i - start <= Width || cut <= start)
                continue;
            yield return (start == 0 ? "" : "  ") + line[start..cut];
            start = cut + 1;
        }
        yield return (start == 0 ? "" : "  ") + line[start..];
    }

    private static List<string> Remarks(Element element) =>
        [
            .. element
                .Children.Where(IsRemark)
                .SelectMany(remark =>
                    remark.Name == "label"
                        ? [remark.Text]
                        : remark.Children.Select(each => $"{each["name"]}: {each["value"]}")
                )
                .Append(element["unit"] is { } unit ? $"Unit: {unit}" : "")
                .Select(text =>
                    Diagnostic.Printable(
                        string.Join(' ', text.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries))
                    )
                )
                .Where(text => text.Length > 0)
                .Select(text => $"# {text}"),
        ];

    private void WriteHeading(Element container)
    {
        var remarks = Remarks(container);
        if (container.Name != "opsa-mef")
            remarks.Insert(
                0,
                Diagnostic.Printable(
                    $"# {(container.Name == "model-data" ? "Data" : container.Name == "define-component" ? "Component" : "Fault tree")} {container["name"]}".TrimEnd()
                )
            );
        lines.AddRange(remarks.Prepend("").Append("").Select(line => (line, container.At)));
    }

    private void WriteDefinition(MefDefinition definition)
    {
        var (element, name) = (definition.Element, MefNames.Written(definition.Name));
        var terms = new MefTerms(definition, names, (line, from) => lines.Add((line, from.At)), diagnostics);
        string declaration = definition.Kind switch
        {
            "gate" => $"fault {name} = {terms.Formula(Only(element, "formula")).Text}",
            "basic-event" => $"event {name} = {terms.Number(Only(element, "probability")).Text}",
            "parameter" => $"param {name} = {terms.ParamValue(Only(element, "value"))}",
            "house-event" => $"param {name} = "
                + (
                    element.Children.TrueForAll(IsRemark) ? "false"
                    : Only(element, "constant") is { Name: "constant" } constant ? MefTerms.Truth(constant)
                    : throw Only(element, "constant").Unsupported("in a house event")
                ),
            _ => Group(definition, terms),
        };
        usesLibrary |= terms.UsesLibrary;
        lines.AddRange(Remarks(element).Append(declaration).Select(line => (line, element.At)));
    }

    private string Group(MefDefinition group, MefTerms terms)
    {
        var (element, size) = (group.Element, members[group].Length);
        string kind = element.Required("model");
        if (
            element.Children.Find(child =>
                !IsRemark(child) && child.Name is not ("members" or "distribution" or "factors" or "factor")
            ) is
            { } stray
        )
            throw stray.Unsupported("in a CCF group");
        int least = kind switch
        {
            "beta-factor" => size,
            "MGL" => 2,
            "alpha-factor" or "phi-factor" => 1,
            _ => throw element.Bad($"has the model '{kind}'", "write beta-factor, MGL, alpha-factor or phi-factor"),
        };
        if (size < 2)
            throw element.Bad("has fewer than 2 members", "name more");

        var factors = new string?[size - least + 1];
        int level = least - 1;
        foreach (
            var factor in element.Children.SelectMany(child =>
                child.Name == "factors" ? child.Children
                : child.Name == "factor" ? [child]
                : []
            )
        )
        {
            level = factor["level"] is null ? level + 1 : MefTerms.Whole(factor, "level");
            if (factor.Name != "factor")
                throw factor.Unsupported("among the <factors>");
            if (level < least || level > size || factors[level - least] is not null)
                throw factor.Bad(
                    $"has the level {level}, which {(level < least || level > size ? $"a {kind} group of {size} does not have" : "is given twice")}",
                    $"give each level from {least} to {size} once"
                );
            factors[level - least] = terms.Number(Only(factor, "value")).Text;
        }
        // The highest levels may be left out, and are then 0.
        if (
            Array.IndexOf(factors, null) is >= 0 and var gap
            && (gap == 0 || factors[gap..].Any(each => each is not null))
        )
            throw element.Bad($"has no factor for level {gap + least}", "add it");
        string list = $"[{string.Join(", ", factors.Select(factor => factor ?? "0"))}]",
            total = MefNames.Written(names.Fresh(group.Name + "_total"));
        var chance = terms.Number(Only(Part(element, "distribution"), "probability"));
        if (kind == "phi-factor")
            terms.UsesLibrary = true;

        lines.Add(
            (
                $"let {total} = {(kind == "phi-factor" ? $"{chance.In(Tightness.Product)} * phi_total({list})" : chance.Text)}",
                element.At
            )
        );
        lines.AddRange(
            members[group]
                .Select(member =>
                    ($"event {MefNames.Written(member.Name)} = {total}", Part(element, "distribution").At)
                )
        );
        string model = kind switch
        {
            "beta-factor" => $"beta_factor({factors[0]})",
            "MGL" => $"mgl({list})",
            "phi-factor" => $"phi_factor({list})",
            _ => $"alpha_factor({list}, testing: together)",
        };
        return $"ccf {MefNames.Written(group.Name)} {{ of: [{string.Join(", ", members[group].Select(member => MefNames.Written(member.Name)))}], model: {model} }}";
    }
}
