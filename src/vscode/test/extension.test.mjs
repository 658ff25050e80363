import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { transformSync } from "esbuild";

/** Loads the extension beside stand-ins for the editor and its client library. */
function load(settings, canStart) {
  const seen = { clients: [], errors: [], commands: {} };
  const vscode = {
    commands: { registerCommand: (name, run) => (seen.commands[name] = run) },
    window: { showErrorMessage: (text) => seen.errors.push(text) },
    workspace: { onDidChangeConfiguration: () => ({}), getConfiguration: () => ({ get: (name, otherwise) => settings[name] ?? otherwise }) },
  };
  class LanguageClient {
    constructor(_id, _name, server, options) {
      seen.clients.push(Object.assign(this, { call: [server.command, ...server.args], results: options.initializationOptions.results }));
    }
    async start() {
      assert.ok((this.isRunning = canStart));
    }
    async stop() {
      this.isRunning = false;
    }
  }
  const module = { exports: {} };
  runInNewContext(transformSync(readFileSync(new URL("../src/extension.ts", import.meta.url), "utf8"), { loader: "ts", format: "cjs" }).code,
    { module, require: (name) => (name === "vscode" ? vscode : { LanguageClient }) });
  return { extension: module.exports, seen };
}

test("the command from the settings is started, and restarts leave one server", async () => {
  const { extension, seen } = load({ path: "/opt/my tools/relia", results: false }, true);
  await extension.activate({ subscriptions: [] });
  await Promise.all([seen.commands["relia.restart"](), seen.commands["relia.restart"]()]);
  assert.deepEqual(seen.clients.map((client) => client.isRunning), [false, false, true]);
  assert.deepEqual([seen.clients[2].call, seen.clients[2].results], [["/opt/my tools/relia", "lsp"], false]);
});

test("a missing command is named, with what to do", async () => {
  const { extension, seen } = load({}, false);
  await extension.activate({ subscriptions: [] });
  assert.match(seen.errors.join(), /cannot start 'relia'.*relia\.path/);
});
