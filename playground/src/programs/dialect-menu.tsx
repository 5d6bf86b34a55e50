/** The choice of dialect. */

import { dialectNamed, DIALECTS } from "../engine/dialects.ts";
import { Button } from "../ui/button.tsx";
import { Menu } from "../ui/menu.tsx";
import { EXAMPLES } from "../work/examples.ts";
import { openProgram } from "../work/open.ts";
import { exampleOpening, workspace } from "../work/workspace.ts";

/** An untouched example gives way to one in the new dialect. Anything else keeps its text. */
function pick(dialect: string): void {
  if (dialect === workspace.program.value.dialect) return;
  const isUntouched = workspace.opening.value.example && !workspace.isChanged.value;
  const example = isUntouched && EXAMPLES.find(({ program }) => program.dialect === dialect);
  if (example) void openProgram(exampleOpening(example));
  else workspace.change({ dialect });
}

export function DialectMenu() {
  const current = dialectNamed(workspace.program.value.dialect);
  return (
    <Menu id="dialect" title="Dialect" text={current.title.split(/[ ,-]/)[0]}>
      {DIALECTS.map(({ name, title }) => (
        <Button id={`dialect-${name}`} class="item" isPressed={name === current.name} onClick={() => pick(name)}>
          {title}
        </Button>
      ))}
    </Menu>
  );
}
