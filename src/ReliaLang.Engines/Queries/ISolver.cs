namespace ReliaLang.Engines.Queries;

/// <summary>One way to answer questions. The planner asks each in turn whether it applies.</summary>
internal interface ISolver
{
    /// <summary>The kind of interval that its best answers have.</summary>
    IntervalKind Interval { get; }

    /// <summary>
    /// The work that gives the answer, or why this solver does not apply. Some obstacles show only once a chain is
    /// built or followed; what is done to find out is kept for the answer.
    /// </summary>
    Attempt<Func<Answer>> Consider(Question question);
}
