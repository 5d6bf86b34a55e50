/** The top of the page: the views, the open program's name and dialect, and the menus. */

import { editor } from "../editor/editor.ts";
import { ProgramBar, ProgramCommands } from "../programs/bar.tsx";
import { Button } from "../ui/button.tsx";
import { showDialog } from "../ui/dialog.tsx";
import { Menu } from "../ui/menu.tsx";
import { showWorkbench } from "../work/open.ts";
import { Help } from "./help.tsx";
import icon from "./icon.svg?inline";
import { type View, VIEWS } from "./routes.ts";
import { changeSettings, type Settings, settings, TEXT_SIZES, THEMES } from "./settings.ts";

export function Header({ view }: { view: View | undefined }) {
  const write = (event: Event) => {
    event.preventDefault();
    showWorkbench();
  };
  return (
    <header id="top">
      {!view && (
        <Button id="skip" kind="primary" onClick={() => editor.focus()}>
          Skip to the editor
        </Button>
      )}
      <h1>
        <img src={icon} alt="" width={24} height={24} />
        <span>pseudo</span>
      </h1>
      <nav aria-label="Views">
        <a id="write-link" href="#" aria-current={view ? undefined : "page"} onClick={write}>
          Write
        </a>
        {VIEWS.map(({ id, title }) => (
          <a id={`${id}-link`} href={`#${id}`} aria-current={id === view?.id ? "page" : undefined}>
            {title}
          </a>
        ))}
      </nav>
      {!view && <ProgramBar />}
      <div class="commands">
        {!view && <ProgramCommands />}
        <Appearance />
        <Button id="help" kind="quiet" icon="help" label="Help" onClick={() => showDialog(<Help />)} />
      </div>
    </header>
  );
}

function Appearance() {
  const { theme, textSize } = settings.value;
  const resizer = (id: string, icon: "minus" | "plus", label: string, by: number) => {
    const wanted = TEXT_SIZES[TEXT_SIZES.indexOf(textSize) + by];
    return (
      <Button {...{ id, icon, label }} isDisabled={!wanted} onClick={() => changeSettings({ textSize: wanted })} />
    );
  };
  return (
    <Menu id="appearance" icon="text" label="Text size and theme">
      <div class="setting" role="group" aria-label="Text size">
        Text size
        <span class="stepper">
          {resizer("smaller", "minus", "Smaller text", -1)}
          <output>{textSize}</output>
          {resizer("larger", "plus", "Larger text", 1)}
        </span>
      </div>
      <label class="setting">
        Theme
        <select
          id="theme"
          value={theme}
          onChange={(event) => changeSettings({ theme: event.currentTarget.value as Settings["theme"] })}
        >
          {THEMES.map((it) => (
            <option value={it}>{{ system: "As the device", light: "Light", dark: "Dark" }[it]}</option>
          ))}
        </select>
      </label>
    </Menu>
  );
}
