namespace ReliaLang.Tests.Oracle;

/// <summary>What a random plant may use besides standby, crews, stops, copies, ageing and overhauls.</summary>
[Flags]
internal enum Features
{
    None = 0,
    HiddenFailures = 1,
    Outages = 2,
    CommonCauses = 4,
    Faults = 8,
    All = HiddenFailures | Outages | CommonCauses | Faults,

    NoAgeing = 128,

    /// <summary>Nothing ages, and there is no maintenance.</summary>
    Memoryless = NoAgeing | 16,

    /// <summary>Repairable parts, with no rule but one pool of crews over them all.</summary>
    OnePool = Memoryless | 32,

    /// <summary>Parts that have only a probability, under no rule.</summary>
    EventsOnly = Memoryless | 64,
}
