// Starts `slc lsp` for SL documents. It knows nothing of the language.

import { commands, type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

async function restart(): Promise<void> {
  await deactivate();
  const command = workspace.getConfiguration("sl").get<string>("path") || "slc";
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "sl" }));
  client = new LanguageClient("sl", "SL", { command, args: ["lsp"] }, { documentSelector });
  try {
    await client.start();
  } catch (error) {
    const advice = "Install slc, or give its place in the setting sl.path.";
    void window.showErrorMessage(`Can't start "${command} lsp": ${String(error)}. ${advice}`);
  }
}

export async function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
    commands.registerCommand("sl.restart", restart),
    workspace.onDidChangeConfiguration((change) => (change.affectsConfiguration("sl.path") ? restart() : undefined)),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.dispose();
  client = undefined;
}
