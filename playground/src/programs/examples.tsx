/** The dialog of examples, with those of the open program's dialect first. */

import { DIALECTS } from "../engine/dialects.ts";
import { Card, Cards } from "../ui/card.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Sentence } from "../ui/sentence.tsx";
import { EXAMPLES } from "../work/examples.ts";
import { openProgram } from "../work/open.ts";
import { exampleOpening, workspace } from "../work/workspace.ts";
import { describeDialect, nameOf } from "./dialect-names.ts";

export function Examples() {
  const current = workspace.program.value.dialect;
  const currentFirst = DIALECTS.toSorted((a, b) => Number(b.name === current) - Number(a.name === current));
  return (
    <Dialog title="Examples" isWide>
      {currentFirst.map(({ name }) => (
        <section class="example-group">
          <h3>
            {nameOf(name)} <small>{describeDialect(name).about}</small>
          </h3>
          <Cards>
            {EXAMPLES.filter(({ program }) => program.dialect === name).map((it) => (
              <Card title={it.program.name} onClick={() => openProgram(exampleOpening(it))}>
                <small>
                  <Sentence text={it.summary} />
                </small>
              </Card>
            ))}
          </Cards>
        </section>
      ))}
    </Dialog>
  );
}
