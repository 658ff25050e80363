using System.Diagnostics;
using ReliaLang.Tests.Docs;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Editor;

/// <summary>The manual's lines for Neovim, in Neovim.</summary>
public sealed class NeovimTests
{
    private const string Session = """
        local function errors() return vim.diagnostic.get(0) end
        local function await(what, test) assert(vim.wait(60000, test, 20), "no " .. what) end
        local function ask(method, more)
          local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), more or {})
          local _, response = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000))
          return response.result
        end
        local ok, failure = pcall(function()
          await("diagnostic", function() return #errors() == 1 end)
          local found = errors()[1]
          io.write(vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col), "\n")
          vim.api.nvim_buf_set_text(0, found.lnum, found.end_col, found.lnum, found.end_col, { " h" })
          await("mending", function() return #errors() == 0 end)
          local range = { start = { line = 0, character = 0 }, ["end"] = { line = 9, character = 0 } }
          io.write(ask("inlayHint", { range = range })[1].label, "\n")
          vim.fn.search("žlutý", "b")
          vim.lsp.util.apply_workspace_edit(ask("rename", { newName = "pump" }), "utf-16")
          local edits = ask("formatting", { options = { tabSize = 2, insertSpaces = true } })
          vim.lsp.util.apply_text_edits(edits, vim.api.nvim_get_current_buf(), "utf-16")
          io.write(table.concat(vim.fn.getline(1, "$"), "\n"))
        end)
        if not ok then io.write(tostring(failure)) end
        vim.cmd("quitall!")
        """;

    [NeedsProgram("nvim")]
    public void A_mistake_is_shown_repaired_and_the_model_renamed_and_formatted()
    {
        if (OperatingSystem.IsWindows())
            return;
        using var folder = new TempFolder();
        File.SetUnixFileMode(
            folder.Write(
                "relia",
                $"#!/bin/sh\nexec {string.Join(' ', Editor.Command.Select(word => $"'{word}'"))} \"$@\"\n"
            ),
            UnixFileMode.UserRead | UnixFileMode.UserExecute
        );
        folder.Write(
            "init.lua",
            new Page("docs/editor.md").Examples.Single(example => example.FileName == "init.lua").Text
        );
        folder.Write("session.lua", Session);
        folder.Write(
            "my plant.rel",
            "component `😀 žlutý` {failure: exponential(mttf: 500)}\nreport `😀` = mttf(`😀 žlutý`)\n"
        );
        var start = new ProcessStartInfo(
            "nvim",
            ["--headless", "-n", "-i", "NONE", "-u", "init.lua", "my plant.rel", "-c", "luafile session.lua"]
        )
        {
            WorkingDirectory = folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardInput = true,
        };
        start.Environment["PATH"] = $"{folder.Root}:{start.Environment["PATH"]}";
        start.Environment["XDG_CACHE_HOME"] = start.Environment["XDG_STATE_HOME"] = folder.Root;
        using var neovim = Process.Start(start)!;
        Assert.Equal(
            "500\n= 500 h\ncomponent pump { failure: exponential(mttf: 500 h) }\nreport `😀` = mttf(pump)",
            neovim.StandardOutput.ReadToEnd()
        );
        neovim.WaitForExit();
    }
}
