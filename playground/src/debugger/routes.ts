/** The course of one arrow, as an SVG path that keeps off other boxes where it easily can. */

type Point = [x: number, y: number];

/** How far into a box's side an arrow lands, and how far above a row its lane is. */
const LANDING = 14;
const LANE = 10;

export interface Surroundings {
  /** Where the objects' side begins. */
  edge: number;
  /** The objects' boxes. */
  cards: DOMRect[];
}

/** From a frame to an object. */
export function toObject(start: Point, box: DOMRect, { edge, cards }: Surroundings): string {
  const isBehind = cards.some((card) => card.right <= box.left && card.top < box.bottom && card.bottom > box.top);
  if (!isBehind) return toLeftSide(start, box, Math.max(box.left, edge));
  const [[x, y], lane, gutter] = [start, box.top - LANE, edge + LANDING];
  return `M${x} ${y}C${gutter} ${y} ${x} ${lane} ${gutter} ${lane}${alongLane(box)}`;
}

/** From one object to another. */
export function betweenObjects(start: Point, box: DOMRect, { edge, cards }: Surroundings): string {
  const [x, y] = start;
  const middle = box.left + Math.min(box.width / 2, 6 * LANDING);
  if (box.top <= y) {
    if (box.left > x) return toLeftSide(start, box, box.left);
    return curve(start, [x, y + 34], [middle, box.bottom + 34], [middle, box.bottom]);
  }
  if (cards.some((card) => card.top > y && card.bottom < box.top)) {
    const [gutter, lane] = [edge + LANDING, box.top - LANE];
    const toGutter = curve(start, [x, y + 40], [gutter, y + 10], [gutter, y + 50]);
    return `${toGutter}V${lane - LANE}Q${gutter} ${lane} ${gutter + LANE} ${lane}${alongLane(box)}`;
  }
  const pull = Math.min((box.top - y) * 0.7, 40);
  return curve(start, [x, y + pull], [middle, box.top - pull], [middle, box.top]);
}

/** To a variable. Longer arrows swing further out, so that they stay apart. */
export function toFrame(start: Point, box: DOMRect): string {
  const [[x, y], end] = [start, level(start, box)];
  const out = Math.max(x, box.right) + 20 + Math.min(Math.abs(end - y) / 6, 24);
  return curve(start, [out, y], [out, end], [box.right, end]);
}

function toLeftSide(start: Point, box: DOMRect, left: number): string {
  const [[x, y], end] = [start, level(start, box)];
  const pull = Math.max((left - x) / 2, 12);
  return curve(start, [x + pull, y], [left - pull, end], [left, end]);
}

function alongLane({ left, top }: DOMRect): string {
  return `H${left}Q${left + LANDING} ${top - LANE} ${left + LANDING + 4} ${top}`;
}

/** The height on a box's side that is nearest to the start, away from its corners. */
function level([, y]: Point, { top, bottom, height }: DOMRect): number {
  const inset = Math.min(LANDING, height / 2);
  return Math.min(Math.max(y, top + inset), bottom - inset);
}

function curve(start: Point, ...points: Point[]): string {
  return `M${start.join()}C${points.join(" ")}`;
}
