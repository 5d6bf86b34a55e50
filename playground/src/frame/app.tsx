/** The whole page. */

import { moduleState } from "../engine/engines.ts";
import { useDrop } from "../platform/drop.ts";
import { CurrentDialog } from "../ui/dialog.tsx";
import { Notice } from "../ui/notice.tsx";
import { openFile } from "../work/open.ts";
import { fragment } from "./address.ts";
import { Header } from "./header.tsx";
import { viewAt } from "./routes.ts";
import { Workbench } from "./workbench.tsx";
import "./frame.css";
import "./print.css";

export function App() {
  const view = viewAt(fragment.value);
  useDrop(({ files: [file] }) => file && openFile(file));
  return (
    <div id="app" data-module={moduleState.value}>
      <Header view={view} />
      <main>
        <Workbench isHidden={view !== undefined} />
        {view && (
          <div key={view.id} id={`${view.id}-view`} class="view">
            <view.View />
          </div>
        )}
      </main>
      <Notice />
      <CurrentDialog />
    </div>
  );
}
