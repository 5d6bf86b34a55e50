// Connects F5 and Ctrl+F5 to `pseudo dap`.

import { DebugAdapterExecutable, type Disposable, commands, debug, workspace } from "vscode";

import { nameOf, savedProgram } from "./program";
import { checking } from "./settings";
import type { Tool } from "./tool";

export function offerDebugging(tool: Tool): Disposable[] {
  return [
    debug.registerDebugConfigurationProvider("pseudo", {
      // With no launch.json, the configuration is empty. The Debug Console is where input is typed.
      resolveDebugConfiguration: (_, launch) => ({
        internalConsoleOptions: "openOnSessionStart",
        ...launch,
        type: "pseudo",
        request: "launch",
        name: launch.name ?? "Pseudo",
      }),
      // The file is filled in after variables are expanded, so that its name stays text.
      async resolveDebugConfigurationWithSubstitutedVariables(_, launch) {
        if (!(await tool.binary())) return undefined;
        if (launch.program) {
          const open = workspace.textDocuments.find(({ fileName }) => fileName === launch.program);
          return { ...(open && checking(open)), ...launch };
        }
        const program = await savedProgram();
        return program && { ...checking(program), ...launch, program: program.fileName, name: nameOf(program) };
      },
    }),
    debug.registerDebugAdapterDescriptorFactory("pseudo", {
      async createDebugAdapterDescriptor() {
        const binary = await tool.binary();
        return binary === undefined ? undefined : new DebugAdapterExecutable(binary, ["dap"]);
      },
    }),
    // Otherwise the answer to an INPUT would be typed into the program itself.
    debug.registerDebugAdapterTrackerFactory("pseudo", {
      createDebugAdapterTracker: () => ({
        onDidSendMessage({ event, body }) {
          if (event === "output" && body.data === "input") {
            void commands.executeCommand("workbench.debug.action.focusRepl");
          }
        },
      }),
    }),
  ];
}
