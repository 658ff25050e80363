namespace ReliaLang.Tests.Oracle;

/// <summary>Holds the naive solver to closed forms and to values from other solvers.</summary>
public sealed class NaiveSolverTests
{
    private static readonly Part[] UnlikeParts =
    [
        Repairable("a", 0.001, 0.05),
        Repairable("b", 0.002, 0.02),
        Repairable("c", 0.0005, 0.1),
        Repairable("d", 0.003, 0.04),
        Repairable("e", 0.0001, 0.01),
    ];

    private static readonly Plant Line = new(
        "line",
        [
            .. UnlikeParts,
            new Block("left", 1, ["a", "b"]) { SpareFactor = 0 },
            new Block("right", 1, ["c", "d"]),
            new Block("line", 3, ["left", "right", "e"]) { Crews = 1, Stops = true },
        ]
    );

    [Fact]
    public void Warm_spares_may_fail_to_start()
    {
        var solver = Solve(
            new(
                "plant",
                [
                    .. UnlikeParts,
                    new Block("plant", 2, ["a", "b", "c", "d"])
                    {
                        SpareFactor = 0.2,
                        StartFailure = 0.03,
                        Crews = 1,
                    },
                ]
            )
        );
        AssertMeasures(
            solver,
            5100,
            mean: 0.001477999803,
            lost: 0.1888267759,
            steady: 0.001506725578,
            frequency: 4.419719944e-05,
            mttf: 24180.64902
        );
    }

    [Fact]
    public void A_line_stops_while_its_one_crew_works() =>
        AssertMeasures(
            Solve(Line),
            5100,
            mean: 0.0112350127,
            lost: 0.6144979371,
            steady: 0.01144375028,
            frequency: 0.0001874882431,
            mttf: 5349.877261
        );

    [Fact]
    public void Outer_rules_count_only_within_their_block()
    {
        AssertClose(0.0003471017008, new NaiveSolver(new Layout(Line), "right").SteadyState().Down);
        AssertClose(0.0005506061777, new NaiveSolver(new Layout(Line), "right", within: "line").SteadyState().Down);
    }

    [Fact]
    public void Crews_nest()
    {
        var solver = Solve(
            new(
                "site",
                [
                    .. UnlikeParts,
                    new Block("first", 1, ["a", "b", "c"]) { Crews = 1 },
                    new Block("second", 1, ["d", "e"]),
                    new Block("site", 2, ["first", "second"]) { Crews = 2 },
                ]
            )
        );
        AssertMeasures(
            solver,
            5100,
            mean: 0.0007870877452,
            lost: 0.1512497296,
            steady: 0.0008034941452,
            frequency: 3.923657918e-05,
            mttf: 30775.94908
        );
    }

    [Fact]
    public void An_item_on_two_paths_is_one_item()
    {
        var solver = Solve(
            new(
                "net",
                [
                    .. UnlikeParts,
                    new Block("ab", 2, ["a", "b"]),
                    new Block("cd", 2, ["c", "d"]),
                    new Block("aed", 3, ["a", "e", "d"]),
                    new Block("ceb", 3, ["c", "e", "b"]),
                    new Block("net", 1, ["ab", "cd", "aed", "ceb"]),
                ]
            )
        );
        AssertMeasures(
            solver,
            5100,
            mean: 0.006388671977,
            lost: 0.8455161143,
            steady: 0.006455763285,
            frequency: 0.0003967616069,
            mttf: 2745.322889
        );
    }

    [Fact]
    public void Whole_trains_wait_in_standby()
    {
        var solver = Solve(
            new(
                "plant",
                [
                    Repairable("pump", 1e-3, 0.05),
                    Repairable("valve", 2e-4, 0.1),
                    new Block("train", 2, ["pump", "valve"]),
                    new Block("plant", 2, ["train"])
                    {
                        Copies = 3,
                        SpareFactor = 0,
                        Crews = 1,
                    },
                ]
            )
        );
        AssertClose(0.001961859456, solver.SteadyState().Down);
        AssertClose(10285.80865, solver.Mttf());
    }

    [Fact]
    public void Only_renewal_resets_the_age()
    {
        var plant = new Plant(
            "plant",
            [
                Repairable("a", 0.0001, 0.02) with
                {
                    Wear = new(2.5, 4000),
                },
                new Part("b") { Wear = new(1.5, 6000) },
                Repairable("c", 0.0002, 0.05),
                new Block("plant", 2, ["a", "b", "c"]),
            ]
        );
        var solver = Solve(
            plant with
            {
                Maintenance =
                [
                    new("rebuild", ["a"], 2000, Effect.Renew),
                    new("patch", ["b"], 1500, Effect.Restore) { First = 700 },
                ],
            }
        );
        var life = solver.Life().AdvanceTo(5100);
        AssertClose(0.003409398859, life.Unavailability);
        AssertClose(0.001254967212, life.DownTime / 5100);
        AssertClose(0.164925437, solver.Mission().AdvanceTo(5100).Lost);
    }

    [Fact]
    public void A_hazard_may_be_infinite_after_each_renewal()
    {
        var solver = Solve(
            new("board", [new Part("board") { Wear = new(0.5, 1e6) }])
            {
                Maintenance = [new("swap", ["board"], 1000, Effect.Renew)],
            }
        );
        AssertClose(0.02083394544, solver.Life().AdvanceTo(5000).DownTime / 5000);
        AssertClose(0.08204437929, solver.Mission().AdvanceTo(2500).Lost);
        AssertClose(1000 * (1 - 0.02083394544) / (1 - Math.Exp(-Math.Sqrt(1e-3))), solver.Mttf());
    }

    [Fact]
    public void Shocks_hit_cold_spares()
    {
        var plant = new Plant(
            "bank",
            [
                Repairable("pump", 0.0001, 0.05),
                new Block("bank", 2, ["pump"])
                {
                    Copies = 4,
                    SpareFactor = 0,
                    Crews = 1,
                },
            ]
        );
        var solver = Solve(
            plant with
            {
                CcfGroups = [new("shared", ["pump"], CcfModel.AlphaTogether, [0.95, 0.03, 0.015, 0.005])],
            }
        );
        AssertMeasures(
            solver,
            8760,
            mean: 0.0001878030809,
            lost: 0.0636402308,
            steady: 0.0001883263262,
            frequency: 7.533912858e-06,
            mttf: 133218.1986
        );
    }

    [Fact]
    public void Common_causes_split_probabilities()
    {
        var plant = new Plant(
            "feed",
            [
                new Part("pump") { Probability = 0.01 },
                new Part("valve") { Probability = 0.002 },
                new Block("train", 2, ["pump", "valve"]),
                new Block("feed", 2, ["train"]) { Copies = 3 },
            ]
        );
        var solver = Solve(
            plant with
            {
                CcfGroups =
                [
                    new("pumps", ["pump"], CcfModel.Mgl, [0.1, 0.3]),
                    new("valves", ["valve"], CcfModel.Beta, [0.05]),
                ],
            }
        );
        AssertClose(0.001801406194, solver.SteadyState().Down);
    }

    [Fact]
    public void A_partial_test_finds_its_share()
    {
        var solver = Solve(
            new("valve", [new Part("valve") { FailureRate = 2e-6, Detected = 0 }])
            {
                Maintenance =
                [
                    new("part_stroke", ["valve"], 2190, Effect.Test) { Coverage = 0.6 },
                    new("full_stroke", ["valve"], 8760, Effect.Test),
                ],
            }
        );
        AssertClose(0.004800276735, solver.Life().AdvanceTo(8760).DownTime / 8760);
    }

    [Fact]
    public void An_outage_is_down_time_but_no_failure()
    {
        var solver = Solve(
            new("boiler", [new Part("boiler") { FailureRate = 1e-4 }])
            {
                Maintenance = [new("shutdown", ["boiler"], 1000, Effect.Renew) { Duration = 50 }],
            }
        );
        AssertClose(1, solver.Life().AdvanceTo(1020).Unavailability);
        AssertClose(0.009950166251, solver.Life().AdvanceTo(1150).Unavailability);
        AssertClose(1 - Math.Exp(-1e-4 * 1100), solver.Mission().AdvanceTo(1150).Lost);
    }

    [Fact]
    public void Voted_channels_fail_hidden_and_together()
    {
        var plant = new Plant(
            "trip",
            [
                Repairable("hidden", 1e-6, 0.125) with
                {
                    Detected = 0,
                },
                Repairable("seen", 1.5e-6, 0.125),
                new Block("channel", 2, ["hidden", "seen"]),
                new Block("trip", 1, ["channel"]) { Copies = 2 },
            ]
        );
        var life = Solve(
                plant with
                {
                    Maintenance = [new("proof", ["hidden"], 8760, Effect.Test)],
                    CcfGroups =
                    [
                        new("hidden_together", ["hidden"], CcfModel.Beta, [0.1]),
                        new("seen_together", ["seen"], CcfModel.Beta, [0.05]),
                    ],
                }
            )
            .Life();
        var firstYear = life.AdvanceTo(8760).DownTime;
        AssertClose(0.0004592614128, (life.AdvanceTo(2 * 8760).DownTime - firstYear) / 8760);
    }

    private static Part Repairable(string name, double failureRate, double repairRate) =>
        new(name) { FailureRate = failureRate, RepairRate = repairRate };

    private static NaiveSolver Solve(Plant plant) => new(new Layout(plant), plant.Top);

    private static void AssertMeasures(
        NaiveSolver solver,
        int hours,
        double mean,
        double lost,
        double steady,
        double frequency,
        double mttf
    )
    {
        AssertClose(mean, solver.Life().AdvanceTo(hours).DownTime / hours);
        AssertClose(lost, solver.Mission().AdvanceTo(hours).Lost);
        AssertClose(steady, solver.SteadyState().Down);
        AssertClose(frequency, solver.SteadyState().Frequency);
        AssertClose(mttf, solver.Mttf());
    }

    // A hundred times tighter than what the product is held to.
    private static void AssertClose(double expected, double actual) => Assert.Equal(expected, actual, 1e-8 * expected);
}
