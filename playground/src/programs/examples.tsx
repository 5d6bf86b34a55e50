/** The dialog of examples, with those of the open program's dialect first. */

import { DIALECTS } from "../engine/dialects.ts";
import { Card, Cards } from "../ui/card.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { EXAMPLES } from "../work/examples.ts";
import { openProgram } from "../work/open.ts";
import { exampleOpening, workspace } from "../work/workspace.ts";

export function Examples() {
  const current = workspace.program.value.dialect;
  const currentFirst = DIALECTS.toSorted((a, b) => Number(b.name === current) - Number(a.name === current));
  return (
    <Dialog title="Examples" isWide>
      {currentFirst.map(({ name, title }) => (
        <section class="example-group">
          <h3>{title}</h3>
          <Cards>
            {EXAMPLES.filter(({ program }) => program.dialect === name).map((it) => (
              <Card title={it.program.name} onClick={() => openProgram(exampleOpening(it))}>
                <small>{it.summary}</small>
              </Card>
            ))}
          </Cards>
        </section>
      ))}
    </Dialog>
  );
}
