using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ReliaLang.Tests.KnownAnswers;
using ReliaLang.Tests.Support;
using ReliaLang.Tests.Tables;

namespace ReliaLang.Tests.Robustness;

/// <summary>Damaged files give results or messages. For a longer hunt, set RELIA_MUTANTS.</summary>
public sealed partial class FileMutationTests : IDisposable
{
    private const string Sheets = KnownAnswerTests.Folder + "/sheets";

    private static readonly int Mutants = int.Parse(
        Environment.GetEnvironmentVariable("RELIA_MUTANTS") ?? "40",
        CultureInfo.InvariantCulture
    );

    private static readonly string[] Pieces =
    [
        "",
        "0",
        "-1",
        "1e999",
        "99999999999",
        "NaN",
        "NA",
        "\"",
        ",",
        ";",
        "\n",
        "%",
        "$",
        ":",
        "[",
        "]",
        "<",
        "\0",
        "é",
        "A1:XFD1048576",
        "d",
        "s",
        "e",
        "[h]:mm",
        "d.m.yyyy",
        "24:00+14:00",
        "9999-12-31",
        "±",
        " = ",
    ];

    private readonly TempFolder folder = new();

    public static TheoryData<string> Readers =>
        [.. Directory.GetFiles(Checkout.PathOf(Sheets), "*.rel").Select(path => Path.GetFileName(path))];

    public static TheoryData<string> Trees =>
        [.. Directory.GetFiles(Checkout.PathOf(Sheets + "/open-psa")).Select(path => Path.GetFileName(path))];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Readers))]
    public Task A_table(string name)
    {
        string text = File.ReadAllText(Checkout.PathOf($"{Sheets}/{name}"));
        string file = DataPath().Match(text).Value;
        string model = folder.Write(name, text);
        byte[] original = File.ReadAllBytes(Checkout.PathOf($"{Sheets}/{file}"));
        return Try(file, original, ["run", model], ["init", "--from", folder.PathOf(file)]);
    }

    [Fact]
    public Task A_binary_workbook() =>
        Try(
            "a.xlsb",
            BinaryWorkbookFile.Column("h:mm", false, 0.25, 2, "8:30"),
            ["run", folder.Write("a.rel", "table t from \"a.xlsb\"\nreport r = t")]
        );

    [Theory]
    [MemberData(nameof(Trees))]
    public Task An_open_psa_file(string name) =>
        Try(
            name,
            File.ReadAllBytes(Checkout.PathOf($"{Sheets}/open-psa/{name}")),
            ["run", folder.PathOf(name)],
            ["import", folder.PathOf(name)]
        );

    [Fact]
    public Task A_galileo_file()
    {
        const string Tree = """
            toplevel "T"; "T" 2of3 "P" "L" "R"; "P" pand "A" "C"; "L" wsp "A" "S"; "R" wsp "B" "S"; "S" and "D" "E";
            "F" pdep=0.5 "C" "B"; "Q" seq "D" "E"; "A" lambda=1; "B" lambda=2 phases=2; "C" prob=0.1;
            "D" lambda=1 dorm=0.5; "E" lambda=1 dorm=0;
            """;
        return Try("tree.dft", Encoding.UTF8.GetBytes(Tree), ["run", folder.PathOf("tree.dft")]);
    }

    [Fact]
    public Task A_snapshot()
    {
        string model = folder.Write(
            "a.rel",
            "report a = {x: 1 - 1e-9, y: \"t\", z: [2 h, 1 / 0]}\nreport b = 0.99999 as %\nrequire 1 < 2"
        );
        Relia.Run("test", model, "--accept");
        return Try(
            "a.snap",
            File.ReadAllBytes(folder.PathOf("a.snap")),
            ["test", model, "--format", "junit"],
            ["test", model, "--accept"]
        );
    }

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        if (bytes is [(byte)'P', (byte)'K', ..] && random.Next(8) > 0)
            return WithPartMutated(bytes, random);
        // Latin-1 gives each byte a letter of its own.
        string text = Encoding.Latin1.GetString(bytes);
        for (int edits = 1 + random.Next(3); edits > 0 && text.Length > 0; edits--)
        {
            var values = Value().Matches(text);
            int start = random.Next(text.Length);
            int length = Math.Min(random.Next(12), text.Length - start);
            if (values.Count > 0 && random.Next(3) > 0 && values[random.Next(values.Count)] is var value)
                (start, length) = (value.Index, value.Length);
            string put = random.Next(4) switch
            {
                0 => new string((char)random.Next(256), length),
                1 when values.Count > 0 => values[random.Next(values.Count)].Value,
                _ => Pieces[random.Next(Pieces.Length)],
            };
            text = text[..start] + put + text[(start + length)..];
        }
        return Encoding.Latin1.GetBytes(text);
    }

    /// <summary>Damage to the packed bytes would nearly always stop at the checksum.</summary>
    private static byte[] WithPartMutated(byte[] bytes, Random random)
    {
        var packed = new MemoryStream();
        packed.Write(bytes);
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Update, leaveOpen: true))
        {
            var parts = archive
                .Entries.Where(entry =>
                    entry.FullName.Contains("worksheets/") || (random.Next(3) == 0 && !entry.FullName.Contains("theme"))
                )
                .ToList();
            using var part = parts[random.Next(parts.Count)].Open();
            var content = new byte[part.Length];
            part.ReadExactly(content);
            part.SetLength(0);
            part.Write(Mutate(content, random));
        }
        return packed.ToArray();
    }

    private async Task Try(string name, byte[] original, params string[][] commands)
    {
        var random = new Random(name.Aggregate(0, (seed, letter) => unchecked(31 * seed + letter)));
        for (int count = 0; count < Mutants; count++)
        {
            folder.Write(name, Mutate(original, random));
            foreach (string[] command in commands)
            {
                var outcome = await Task.Run(() => Relia.Run(command)).WaitAsync(TimeSpan.FromMinutes(3));
                bool isExplained = outcome.Status < 2 || outcome.Errors.Contains("error REL");
                Assert.True(
                    isExplained && !outcome.Errors.Contains("REL0006") && !outcome.Errors.Contains("Exception"),
                    $"Mutant {count}: {outcome}"
                );
            }
        }
    }

    [GeneratedRegex(@"files/[\w.-]+")]
    private static partial Regex DataPath();

    /// <summary>The value of an attribute, the text of an element, or a cell.</summary>
    [GeneratedRegex(@"(?<=="")[^""]{0,40}(?="")|(?<=^|[>,;\n])[^<>,;\n]{1,30}(?=[<,;\n])")]
    private static partial Regex Value();
}
