/** The tabs beside the editor. To add one, add it to the list. */

import type { ComponentChildren, ComponentType } from "preact";
import { ConsolePanel } from "../console/panel.tsx";
import { FilesPanel } from "../files/panel.tsx";
import { runner } from "../run/runner.ts";
import { lazy } from "../ui/lazy.tsx";
import { workspace } from "../work/workspace.ts";

export interface Panel {
  id: string;
  title: string;
  /** Mounted only while it is in view, in a flex column that fills its pane. */
  View: ComponentType;
  /** These two may read signals. */
  isOffered?: () => boolean;
  badge?: () => ComponentChildren;
}

export const PANELS: Panel[] = [
  {
    id: "variables",
    title: "Variables",
    View: lazy(async () => (await import("../debugger/panel.tsx")).VariablesPanel),
    isOffered: () => runner.isDebugging.value,
  },
  { id: "console", title: "Console", View: ConsolePanel },
  { id: "trace", title: "Trace table", View: lazy(async () => (await import("../trace/panel.tsx")).TracePanel) },
  { id: "chart", title: "Flowchart", View: lazy(async () => (await import("../charts/panel.tsx")).ChartPanel) },
  { id: "python", title: "Python", View: lazy(async () => (await import("../python/panel.tsx")).PythonPanel) },
  { id: "files", title: "Files", View: FilesPanel, badge: () => workspace.program.value.files.size },
  {
    id: "reference",
    title: "Reference",
    View: lazy(async () => (await import("../reference/panel.tsx")).ReferencePanel),
  },
];
