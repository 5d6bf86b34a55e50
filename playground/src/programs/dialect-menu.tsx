/** The choice of dialect. */

import { dialectNamed, DIALECTS } from "../engine/dialects.ts";
import { changeSettings } from "../frame/settings.ts";
import { Button } from "../ui/button.tsx";
import { Menu } from "../ui/menu.tsx";
import { EXAMPLES } from "../work/examples.ts";
import { openProgram } from "../work/open.ts";
import { exampleOpening, workspace } from "../work/workspace.ts";
import { describeDialect, nameOf } from "./dialect-names.ts";

/** An untouched example gives way to one in the new dialect. Anything else keeps its text. */
function pick(dialect: string): void {
  if (dialect === workspace.program.value.dialect) return;
  const isUntouched = workspace.opening.value.example && !workspace.isChanged.value;
  const example = isUntouched && EXAMPLES.find(({ program }) => program.dialect === dialect);
  if (example) void openProgram(exampleOpening(example));
  else workspace.change({ dialect });
}

export function DialectMenu() {
  const { dialect, syllabus = "", isStrict } = workspace.program.value;
  const { syllabuses } = dialectNamed(dialect);
  const held = syllabuses.includes(syllabus) ? syllabus : "";
  return (
    <Menu
      id="dialect"
      title="Dialect and checks"
      text={[nameOf(dialect), held, isStrict && "strict"].filter(Boolean).join(" · ")}
    >
      {DIALECTS.map(({ name }) => {
        const { about, sample } = describeDialect(name);
        return (
          <Button id={`dialect-${name}`} class="item dialect" isPressed={name === dialect} onClick={() => pick(name)}>
            <b>{nameOf(name)}</b>
            <code>{sample}</code>
            <small>{about}</small>
          </Button>
        );
      })}
      <hr />
      {syllabuses.length > 0 && (
        <label class="setting">
          <span>
            Syllabus<small>Warns of what it leaves out</small>
          </span>
          <select
            id="syllabus"
            value={held}
            onChange={(event) => changeSettings({ syllabus: event.currentTarget.value })}
          >
            <option value="">Any</option>
            {syllabuses.toSorted().map((it) => (
              <option>{it}</option>
            ))}
          </select>
        </label>
      )}
      <label class="setting">
        <span>
          Strict<small>Treats informal writing as an error</small>
        </span>
        <input
          id="strict"
          type="checkbox"
          checked={isStrict}
          onChange={(event) => changeSettings({ isStrict: event.currentTarget.checked })}
        />
      </label>
    </Menu>
  );
}
