import { commands, window, workspace, type ExtensionContext } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  // Restarts wait for one another, so that two never leave two servers running.
  let latest = Promise.resolve();
  const restart = (): Promise<void> => (latest = latest.then(deactivate).then(start));

  async function start(): Promise<void> {
    const settings = workspace.getConfiguration("relia");
    const command = settings.get<string>("path") || "relia";
    client = new LanguageClient("relia", "ReliaLang", { command, args: ["lsp"] }, {
      documentSelector: [{ language: "relia", scheme: "file" }, { language: "relia", scheme: "untitled" }],
      initializationOptions: { results: settings.get<boolean>("results", true) },
    });
    try {
      await client.start();
    } catch {
      client = undefined;
      void window.showErrorMessage(`ReliaLang cannot start '${command}'. Install relia, or give its place in the setting relia.path.`);
    }
  }

  context.subscriptions.push(
    commands.registerCommand("relia.restart", restart),
    workspace.onDidChangeConfiguration((change) => (change.affectsConfiguration("relia") ? restart() : undefined)),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  const running = client;
  client = undefined;
  // A server that has died cannot be stopped, and needs no stopping.
  await running?.stop().catch(() => undefined);
}
