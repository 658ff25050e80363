namespace ReliaLang.Tests.Editor;

public sealed class LifecycleTests
{
    [Fact]
    public void A_verdict_of_the_base_alone_says_so_and_is_refreshed_a_second_time() =>
        // On a busy machine the second scenario may be done before the hints are asked for, so a longer one follows.
        Assert.Contains([1000, 5000, 25_000], IsRefreshedAfterTheBase);

    private static bool IsRefreshedAfterTheBase(int length)
    {
        using var client = Editor.Start();
        var capabilities = new { workspace = new { inlayHint = new { refreshSupport = true } } };
        client.Ask("initialize", new { rootUri = (string?)null, capabilities });
        var document = new Document(
            client,
            "untitled:Untitled-1",
            $$"""
            param n = 1
            scenario long { n: {{length}} }
            component fan { failure: exponential(mttf: n * 1 h), repair: fixed(1 h) }
            require mttf(fan, method: simulation, samples: 2000 * n) < 2 h
            """
        );

        if (
            !$"{Assert.Single(document.Each("inlayHint", "label"))}".StartsWith(
                "pass in base so far",
                StringComparison.Ordinal
            )
        )
            return false;
        for (int refresh = 0; refresh < 2; refresh++)
            client.Next(message => $"{message["method"]}" == "workspace/inlayHint/refresh");
        Assert.StartsWith("FAIL in long", Assert.Single(document.Each("inlayHint", "label")));
        return true;
    }

    [Fact]
    public void It_asks_for_a_refresh_outlives_odd_requests_and_ends_in_good_order()
    {
        using var client = Editor.Start();
        client.Ask(
            "initialize",
            new
            {
                rootUri = (string?)null,
                capabilities = new { workspace = new { inlayHint = new { refreshSupport = true } } },
            }
        );
        var document = new Document(client, "untitled:Untitled-1", "report r = 1 + 1");
        client.Next(message => $"{message["method"]}" == "workspace/inlayHint/refresh");
        Assert.Equal(["= 2"], document.Each("inlayHint", "label"));

        client.Notify("$/unknown", new { });
        Assert.Equal(-32601, (int?)client.Start("no/such/method", new { })()["error"]?["code"]);
        Assert.NotNull(client.Start("textDocument/hover", new { position = "here" })()["error"]);
        Assert.Null(
            client.Ask(
                "textDocument/hover",
                new { textDocument = new { uri = "file:///closed.rel" }, position = new { line = 0, character = 0 } }
            )
        );
        Assert.Null(
            client.Ask(
                "textDocument/hover",
                new { textDocument = new { uri = document.Uri }, position = new { line = 99, character = 99 } }
            )
        );
        client.Notify(
            "textDocument/didChange",
            new
            {
                textDocument = new { uri = document.Uri, version = 2 },
                contentChanges = (object[])[new { text = "report r = nothing" }],
            }
        );
        Assert.Single(client.Diagnostics(document.Uri, 2));

        Assert.Null(client.Ask("shutdown"));
        Assert.Equal(-32600, (int?)document.Start("hover")()["error"]?["code"]);
        Assert.Equal(-32600, (int?)client.Start("shutdown")()["error"]?["code"]);
        client.Notify("exit");
        Assert.Equal(0, client.ExitStatus());
    }

    [Fact]
    public void A_request_that_is_cancelled_ends_though_its_run_never_would()
    {
        using var client = Editor.Start();
        client.Ask("initialize", new { capabilities = new { } });
        const string Endless =
            "component c { failure: exponential(mttf: 1 h) }\nreport r = [mttf(c, method: simulation, "
            + "samples: 1e9, seed: s) for s in 1..99]";
        var hints = new Document(client, "untitled:a", Endless).Start("inlayHint");
        client.CancelLatest();
        Assert.Equal(-32800, (int?)hints()["error"]?["code"]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void It_registers_its_file_watchers(bool hasParameters)
    {
        using var client = Editor.Start();
        client.Ask(
            "initialize",
            new
            {
                capabilities = new { workspace = new { didChangeWatchedFiles = new { dynamicRegistration = true } } },
            }
        );
        client.Notify("initialized", hasParameters ? new { } : null);
        var registration = client.Next(message => $"{message["method"]}" == "client/registerCapability")["params"]![
            "registrations"
        ]![0]!;
        Assert.Equal("workspace/didChangeWatchedFiles", $"{registration["method"]}");
        Assert.Equal("**/*.rel", $"{registration["registerOptions"]!["watchers"]![0]!["globPattern"]}");
    }

    [Fact]
    public void Results_can_be_turned_off()
    {
        using var client = Editor.Start();
        client.Ask("initialize", new { capabilities = new { }, initializationOptions = new { results = false } });
        Assert.Empty(new Document(client, "untitled:a", "report r = 1").Each("inlayHint", "label"));
    }

    [Fact]
    public void It_ends_when_the_editor_is_gone_even_in_the_middle_of_a_run()
    {
        using var client = Editor.Start();
        client.Ask("initialize", new { capabilities = new { } });
        Assert.Empty(
            new Document(
                client,
                "untitled:a",
                "component c { failure: exponential(mttf: 1 h) }\nreport r = mttf(c, method: simulation, samples: 1e9)"
            ).Diagnostics()
        );
        client.HangUp();
        Assert.Equal(1, client.ExitStatus());
    }
}
