/** How directives look: the styles of marks, and the movements of effects. */

import { anchor } from "./arrows.tsx";
import type { Mark, Moment } from "./types.ts";

const MARK_STYLES = ["outline", "highlight", "text"];

const MOVEMENTS: Record<string, Keyframe[]> = {
  insert: [{ translate: "0 -1.6em", opacity: 0 }, {}],
  delete: [{}, { translate: "0 1.2em", scale: 0.4, opacity: 0, offset: 0.7 }, {}],
  update: [{}, { scale: 1.3 }, {}],
  sort: [{}, { translate: "0 -0.5em" }, {}],
};

function styleOf({ style }: Mark): string {
  return MARK_STYLES.includes(style) ? style : "highlight";
}

export function markClasses(marks: Mark[]): string[] {
  return marks.map((mark) => `mark-${styleOf(mark)}`);
}

/** A colour comes from the program, so only a colour's name or hex code is let into a style. */
export function markColours(marks: Mark[]): Record<string, string> {
  const isColour = ({ colour }: Mark) => /^(?:[a-z]+|#[\da-f]{3,8})$/i.test(colour) && CSS.supports("color", colour);
  return Object.fromEntries(marks.filter(isColour).map((mark) => [`--mark-${styleOf(mark)}`, mark.colour]));
}

/** Labels the cells of the last step's effects and, given a duration, moves them. It gives a way to undo both. */
export function showEffects(root: Element, { effects, objects, cells }: Moment, duration: number): () => void {
  const shown = effects.flatMap(({ name, array, positions }) => {
    const parts = objects[array]?.cells ?? [];
    const [first = 0, last = Infinity] = positions;
    // A directive with no arguments is about whatever its statement wrote.
    const isMeant = ({ position, access }: Moment["cells"][number]) => {
      if (name === "sort") return position >= first && position <= last;
      return positions.length > 0 ? positions.includes(position) : access === "written";
    };
    const meant = parts.filter((id) => cells[id] && isMeant(cells[id]));
    const boxes = meant.flatMap((id) => anchor(root, `cell-${id}`) ?? []);
    const movements = boxes.map((box, at) => (name === "swap" ? arrival(box, boxes[1 - at], at) : MOVEMENTS[name]));
    return boxes.map((box, at) => {
      box.dataset.effect = name;
      const delay = name === "sort" ? (duration * at) / boxes.length : 0;
      return { box, animation: duration > 0 ? box.animate(movements[at] ?? [], { duration, delay }) : undefined };
    });
  });
  return () => {
    for (const { box, animation } of shown) {
      delete box.dataset.effect;
      animation?.cancel();
    }
  };
}

/** One of two swapped values goes over the other, from where it was. */
function arrival(box: Element, other: Element | undefined, at: number): Keyframe[] {
  const [to, from] = [box.getBoundingClientRect(), (other ?? box).getBoundingClientRect()];
  const [x, y] = [from.x - to.x, from.y - to.y];
  const lift = (at === 0 ? 0.7 : -0.7) * to.height;
  return [{ translate: `${x}px ${y}px` }, { translate: `${x / 2}px ${y / 2 + lift}px` }, { translate: "0 0" }];
}
