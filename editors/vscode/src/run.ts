// Runs a program in a terminal, as a task: that needs no shell, and its terminal stays open afterwards.

import { ProcessExecution, Task, type TaskExecution, TaskScope, type TextDocument, tasks, window } from "vscode";

import { invocation, nameOf } from "./program";

const TYPE = "pseudo";

export async function run(binary: string, program: TextDocument): Promise<void> {
  const { args, cwd } = invocation(program, ["run"]);
  // VS Code expands these in a task, and has no way to escape them.
  if ([cwd, ...args].some((it) => it.includes("${"))) {
    void window.showErrorMessage("A terminal cannot run a file with ${ in its path. Rename it, or press Ctrl+F5.");
    return;
  }
  await Promise.all(tasks.taskExecutions.filter(({ task }) => task.definition.type === TYPE).map(stop));
  const execution = new ProcessExecution(binary, args, { cwd });
  const task = new Task({ type: TYPE }, TaskScope.Workspace, nameOf(program), "Pseudo", execution, []);
  task.presentationOptions = { focus: true, clear: true, echo: false, showReuseMessage: false };
  await tasks.executeTask(task);
}

function stop(running: TaskExecution): Promise<void> {
  return new Promise((resolve) => {
    const listener = tasks.onDidEndTask(({ execution }) => {
      if (execution !== running) return;
      listener.dispose();
      resolve();
    });
    running.terminate();
  });
}
