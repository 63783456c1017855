// Starts `sprd-transpile lsp`, which gives all the answers.
"use strict";

const vscode = require("vscode");
const { LanguageClient, State } = require("vscode-languageclient/node");

const LANGUAGES = [{ language: "sprd" }, { language: "ecosl" }];

let client;

async function start() {
  const command = vscode.workspace.getConfiguration("sprd").get("path");
  client = new LanguageClient("sprd", "sprd", { command, args: ["lsp"] }, { documentSelector: LANGUAGES });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(`Cannot start ${command}. Install it, or give its path in the setting sprd.path.`);
  }
}

async function stop() {
  if (client?.state === State.Running) {
    await client.dispose();
  }
}

async function restart() {
  await stop();
  await start();
}

async function activate(context) {
  context.subscriptions.push(
    vscode.commands.registerCommand("sprd.restartServer", restart),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("sprd.path")) {
        await restart();
      }
    }),
  );
  await start();
}

module.exports = { activate, deactivate: stop };
