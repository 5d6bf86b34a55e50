/** The panes round the open program: its question, the editor, the panels and the debugger's bar. */

import { useLayoutEffect } from "preact/hooks";
import { DebuggerBar } from "../debugger/bar.tsx";
import { EditorPane } from "../editor/pane.tsx";
import { runner } from "../run/runner.ts";
import { TabPanel, Tabs } from "../ui/tabs.tsx";
import { workspace } from "../work/workspace.ts";
import { dockedPanels, hasSecondRow, hasThirdColumn, isStacked, selectedPanel } from "./layout.ts";
import { Pane } from "./pane.tsx";
import { type Panel, PANELS } from "./panels.ts";
import { Split } from "./split.tsx";

export function Workbench({ isHidden }: { isHidden: boolean }) {
  const companion = workspace.companion.value;
  const question: Panel | undefined = companion && { id: "question", title: companion.title, View: companion.View };
  const offered = [...(question ? [question] : []), ...PANELS.filter((it) => it.isOffered?.() ?? true)];
  const isDebugging = runner.isDebugging.value;

  const before = hasThirdColumn.value ? question : undefined;
  const docksConsole = isDebugging && hasSecondRow.value && !isStacked.value;
  const below = docksConsole ? offered.find(({ id }) => id === "console") : undefined;
  const tabbed = offered.filter((it) => it !== before && it !== below);

  const source = (
    <Split
      id="console"
      label="Height of the editor"
      direction="column"
      initial={70}
      first={<EditorPane />}
      second={below && <Docked panel={below} />}
    />
  );
  const program = (
    <Split
      id="side"
      label="Size of the editor"
      direction={isStacked.value ? "column" : "row"}
      initial={52}
      first={source}
      second={<Side panels={tabbed} />}
    />
  );
  return (
    <div id="workbench" hidden={isHidden}>
      <div id="panes">
        <Split
          id="question"
          label="Width of the question"
          direction="row"
          initial={28}
          first={before && <Docked panel={before} />}
          second={program}
        />
      </div>
      {isDebugging && (
        <section id="debugger-bar" aria-label="Debugger">
          <DebuggerBar />
        </section>
      )}
    </div>
  );
}

function Side({ panels }: { panels: Panel[] }) {
  const shown = panels.find(({ id }) => id === selectedPanel.value) ?? panels[0];
  if (!shown) return null;
  const tabs = panels.map(({ id, title, badge }) => ({ id, title, badge: badge?.() }));
  const head = <Tabs label="Panels" tabs={tabs} selected={shown.id} onSelect={(id) => (selectedPanel.value = id)} />;
  return (
    <Pane id="side" label="Panels" head={head}>
      <TabPanel id={shown.id}>
        <shown.View />
      </TabPanel>
    </Pane>
  );
}

function Docked({ panel: { id, title, View } }: { panel: Panel }) {
  useLayoutEffect(() => {
    dockedPanels.add(id);
    return () => void dockedPanels.delete(id);
  }, [id]);
  return (
    <Pane id={id} label={title}>
      <div id={`${id}-panel`} class="panel" tabIndex={0}>
        <View />
      </div>
    </Pane>
  );
}
