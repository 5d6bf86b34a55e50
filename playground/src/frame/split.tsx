/** Two panes, with a divider that the mouse, a finger or the arrow keys can move. */

import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { changeSettings, settings } from "./settings.ts";

const [LEAST, MOST, STEP] = [15, 85, 5];

interface SplitProps {
  /** Names the divider's place in the settings. */
  id: string;
  label: string;
  direction: "row" | "column";
  /** The percentage that the first pane takes until the divider is moved. */
  initial: number;
  /** Either may be missing, and then the other has all the room. */
  first: ComponentChildren;
  second: ComponentChildren;
}

export function Split({ id, label, direction, initial, first, second }: SplitProps) {
  const dragged = useSignal<number>();
  const key = `${id}-${direction}`;
  const clamp = (share: number) => Math.round(Math.min(Math.max(share, LEAST), MOST) * 10) / 10;
  const share = clamp(dragged.value ?? settings.value.splits[key] ?? initial);
  const keep = (wanted: number) => {
    changeSettings({ splits: { ...settings.value.splits, [key]: clamp(wanted) } });
    dragged.value = undefined;
  };

  const drag = (divider: HTMLElement, { pointerId, clientX, clientY }: PointerEvent) => {
    const box = divider.parentElement?.getBoundingClientRect();
    if (!box || !divider.hasPointerCapture(pointerId)) return;
    dragged.value = 100 * (direction === "row" ? (clientX - box.x) / box.width : (clientY - box.y) / box.height);
  };
  const press = (event: KeyboardEvent) => {
    const [less, more] = [share - STEP, share + STEP];
    const keys = {
      ArrowLeft: less,
      ArrowUp: less,
      ArrowRight: more,
      ArrowDown: more,
      Home: LEAST,
      End: MOST,
      Enter: initial,
    };
    if (!(event.key in keys)) return;
    event.preventDefault();
    keep(keys[event.key as keyof typeof keys]);
  };

  return (
    <div class={`split split-${direction}`}>
      {first ? (
        <div class="split-part" style={{ flexGrow: share }}>
          {first}
        </div>
      ) : null}
      {first && second ? (
        <div
          id={`${id}-divider`}
          class="divider"
          role="separator"
          tabIndex={0}
          aria-label={label}
          aria-orientation={direction === "row" ? "vertical" : "horizontal"}
          aria-valuenow={Math.round(share)}
          aria-valuemin={LEAST}
          aria-valuemax={MOST}
          onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
          onPointerMove={(event) => drag(event.currentTarget, event)}
          onLostPointerCapture={() => keep(dragged.value ?? share)}
          onDblClick={() => keep(initial)}
          onKeyDown={press}
        />
      ) : null}
      {second ? (
        <div class="split-part" style={{ flexGrow: 100 - share }}>
          {second}
        </div>
      ) : null}
    </div>
  );
}
