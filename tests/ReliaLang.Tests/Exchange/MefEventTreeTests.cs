using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Exchange;

/// <summary>Open-PSA event trees, against closed forms.</summary>
public sealed class MefEventTreeTests
{
    private const string Data = """
        <define-fault-tree name="F">
          <define-gate name="G">
            <or><basic-event name="A"/><and><house-event name="H"/><basic-event name="B"/></and></or>
          </define-gate>
          <define-basic-event name="A"><float value="0.1"/></define-basic-event>
          <define-basic-event name="B"><float value="0.2"/></define-basic-event>
          <define-house-event name="H"/>
          <define-parameter name="P"><float value="0.5"/></define-parameter>
          <define-parameter name="Q">
            <ite><test-functional-event name="E" state="no"/><float value="0.25"/><float value="0.75"/></ite>
          </define-parameter>
        </define-fault-tree>
        <define-rule name="R"><set-house-event name="H"><constant value="true"/></set-house-event></define-rule>
        <define-event-tree name="Next">
          <define-sequence name="Far"/>
          <initial-state>
            <collect-formula><basic-event name="B"/></collect-formula><sequence name="Far"/>
          </initial-state>
        </define-event-tree>
        """;

    private const string Fails = """<collect-formula><gate name="G"/></collect-formula>""";
    private const string Works = """<collect-formula><not><gate name="G"/></not></collect-formula>""";
    private const string Tested = """<collect-expression><parameter name="Q"/></collect-expression>""";
    private const string ToGood = """<sequence name="Good"/>""";
    private const string ToBad = """<sequence name="Bad"/>""";

    [Theory]
    [InlineData(Works + ToGood, Fails + ToBad, "Good 0.9, Bad 0.1", true)]
    [InlineData(Works + ToGood, """<rule name="R"/>""" + Fails + ToBad, "Good 0.9, Bad 0.28", false)]
    [InlineData(Works + ToBad, Fails + ToBad, "Bad 1", false)]
    [InlineData(Works + ToGood, Fails + """<sequence name="Link"/>""", "Good 0.9, Far 0.02", false)]
    [InlineData(Works + ToGood, """<branch name="Named"/>""", "Good 0.9, Bad 0.1", true)]
    [InlineData(Tested + ToGood, Tested + ToBad, "Good 0.75, Bad 0.25", false)]
    [InlineData(Tested + ToBad, Tested + Fails + ToBad, "Bad 0.775", false)]
    [InlineData(
        ToGood,
        """<if><test-initiating-event name="I"/>""" + Fails + Works + "</if>" + ToBad,
        "Good 1, Bad 0.1",
        false
    )]
    [InlineData(
        ToGood,
        """<if><gt><parameter name="P"/><int value="1"/></gt>""" + Fails + Works + "</if>" + ToBad,
        "Good 1, Bad 0.9",
        false
    )]
    public void Each_sequence_gets_what_its_paths_collect(string yes, string no, string expected, bool isTable)
    {
        using var folder = new TempFolder();
        var model = Load(folder, yes, no);

        var rows = model.Run()["I_sequences"].Items;

        Assert.Equal(
            expected,
            string.Join(", ", rows.Select(row => $"{row["sequence"]} {Math.Round(row["probability"].Number, 12)}"))
        );
        Assert.Equal(isTable, model.Text.Contains("event_tree"));
    }

    [Theory]
    [InlineData(Fails, "does not end in")]
    [InlineData("""<sequence name="Worse"/>""", "the sequence 'Worse' is not defined")]
    [InlineData("""<branch name="Loop"/>""", "leads back to itself")]
    [InlineData("""<event-tree name="Next"/>""" + ToBad, "before it has reached a sequence")]
    [InlineData("""<fork functional-event="E"><path state="x">""" + ToBad + "</path></fork>", "already passed")]
    public void A_broken_path_is_named(string no, string words)
    {
        using var folder = new TempFolder();

        Assert.Contains(words, Load(folder, ToGood, no).Check().First(each => each.Severity == Severity.Error).Message);
    }

    [Fact]
    public void A_condition_that_a_path_has_met_does_not_split_it_again()
    {
        using var folder = new TempFolder();
        const string Choice = """<if><gt><parameter name="P"/><float value="0.2"/></gt><rule name="R"/></if>""";

        var run = Load(folder, Works + ToGood, string.Concat(Enumerable.Repeat(Choice, 30)) + Fails + ToBad).Run();

        Near.Equal(0.28, run["I_sequences"].Items[1]["probability"].Number);
    }

    private static Model Load(TempFolder folder, string yes, string no)
    {
        folder.Write("data.xml", $"""<opsa-mef><include file="tree.xml"/>{Data}</opsa-mef>""");
        string tree = $"""
            <opsa-mef xmlns:xi="http://www.w3.org/2001/XInclude">
              <define-initiating-event name="I" event-tree="T"/>
              <define-event-tree name="T">
                <define-functional-event name="E"/>
                <define-sequence name="Good"/>
                <define-sequence name="Bad"/>
                <define-sequence name="Link"><event-tree name="Next"/></define-sequence>
                <define-branch name="Named"><block>{Fails}</block>{ToBad}</define-branch>
                <define-branch name="Loop"><branch name="Loop"/></define-branch>
                <initial-state>
                  <fork functional-event="E"><path state="yes">{yes}</path><path state="no">{no}</path></fork>
                </initial-state>
              </define-event-tree>
              <xi:include href="data.xml" xpointer="xpointer(/opsa-mef/*)"/>
            </opsa-mef>
            """;
        return Model.Load(folder.Write("tree.xml", tree));
    }
}
