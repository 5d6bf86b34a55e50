// The `pseudo` command that is in use, and its language server.

import { commands, window, workspace } from "vscode";
import { LanguageClient, type LanguageClientOptions } from "vscode-languageclient/node";

import { findBinary } from "./binary";
import { LANGUAGES } from "./language/dialects";

const pathSetting = () => workspace.getConfiguration("pseudo").get("path", "").trim();

export class Tool {
  private client?: LanguageClient;
  private found: Promise<string | undefined> = Promise.resolve(undefined);

  constructor(private readonly extension: string) {}

  /** The command's path. If there is none it looks again, and then tells the user. */
  async binary(): Promise<string | undefined> {
    return (await this.found) ?? this.restart();
  }

  /** Each restart waits for the one before, so there is never more than one server. */
  restart(): Promise<string | undefined> {
    return (this.found = this.stop().then(() => this.start()));
  }

  async stop(): Promise<void> {
    await this.found;
    await this.client?.dispose().catch(() => undefined);
    this.client = undefined;
  }

  private async start(): Promise<string | undefined> {
    const setting = pathSetting();
    const command = await findBinary(setting, this.extension);
    if (command === undefined) {
      void reportMissing();
      return undefined;
    }
    const options: LanguageClientOptions = {
      documentSelector: LANGUAGES.map((language) => ({ language })),
      synchronize: { configurationSection: "pseudo" },
      middleware: {
        workspace: {
          // A new path stops this server, and a message to it would fail in front of the user.
          didChangeConfiguration: async (sections, send) => (pathSetting() === setting ? send(sections) : undefined),
        },
      },
    };
    this.client = new LanguageClient("pseudo", "Pseudo", { command, args: ["lsp"] }, options);
    // The client shows its own failures.
    await this.client.start().catch(() => undefined);
    return command;
  }
}

async function reportMissing(): Promise<void> {
  const remedy = pathSetting()
    ? "The setting pseudo.path does not lead to it. Give its full path, or clear the setting."
    : "Install it on your PATH, or set pseudo.path.";
  const message = `Checking and running need the pseudo command. ${remedy}`;
  const choice = await window.showWarningMessage(message, "Open Settings", "How to Install");
  if (choice === "Open Settings") await commands.executeCommand("workbench.action.openSettings", "pseudo.path");
  if (choice === "How to Install") await commands.executeCommand("extension.open", "pseudo.pseudo");
}
