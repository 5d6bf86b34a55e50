/** The arrows from references to their targets, drawn over the boxes once those have been laid out. */

import { useLayoutEffect, useRef, useState } from "preact/hooks";

type Point = [x: number, y: number];

interface Arrow {
  path: string;
  class: string;
}

/** How far into a tall target's side an arrow lands. */
const LANDING = 14;

export function anchor(root: Element, name: string): HTMLElement | null {
  return root.querySelector(`[data-anchor~="${name}"]`);
}

/** They are found again when `subject` changes, and when the boxes change size or scroll. */
export function Arrows({ subject }: { subject: unknown }) {
  const svg = useRef<SVGSVGElement>(null);
  const [arrows, setArrows] = useState<Arrow[]>([]);
  useLayoutEffect(() => {
    const root = svg.current?.parentElement;
    if (!root) return undefined;
    const update = () => setArrows(findArrows(root));
    const observer = new ResizeObserver(update);
    for (const box of [root, ...root.querySelectorAll(".frame")]) observer.observe(box);
    root.addEventListener("scroll", update, true);
    update();
    return () => {
      observer.disconnect();
      root.removeEventListener("scroll", update, true);
    };
  }, [subject]);
  return (
    <svg ref={svg} id="arrows" aria-hidden="true">
      <marker
        id="arrowhead"
        viewBox="0 0 8 8"
        refX="7"
        refY="4"
        markerWidth="8"
        markerHeight="8"
        orient="auto"
        markerUnits="userSpaceOnUse"
      >
        <path d="M0 0 8 4 0 8z" />
      </marker>
      {arrows.map((arrow) => (
        <path class={arrow.class} d={arrow.path} marker-end="url(#arrowhead)" />
      ))}
    </svg>
  );
}

function findArrows(root: HTMLElement): Arrow[] {
  const origin = root.getBoundingClientRect();
  const boxOf = (element: Element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return new DOMRect(x - origin.x, y - origin.y, width, height);
  };
  const edge = boxOf(root.querySelector("#objects") ?? root).left;
  const anchors = new Map<string, Element>();
  for (const element of root.querySelectorAll<HTMLElement>("[data-anchor]")) {
    for (const name of element.dataset.anchor?.split(" ") ?? []) anchors.set(name, element);
  }
  return [...root.querySelectorAll<HTMLElement>("[data-to]")].flatMap((dot) => {
    const target = anchors.get(dot.dataset.to ?? "");
    if (!target) return [];
    const [from, to] = [boxOf(dot), boxOf(target)];
    const [startsInFrame, endsInFrame] = [dot, target].map((it) => it.closest(".frame") !== null);
    // An object that has been scrolled under the frames has no arrows.
    if ((!startsInFrame && from.left < edge) || (!endsInFrame && to.right < edge)) return [];
    const side = endsInFrame ? "right" : startsInFrame ? "left" : undefined;
    const path = route([from.x + from.width / 2, from.y + from.height / 2], to, side);
    const isNew = dot.closest(".box.written") !== null;
    const isWaiting = dot.closest(".frame:not(:first-child, :last-child)") !== null;
    return [
      { path, class: ["arrow", dot.dataset.kind, isNew && "new", isWaiting && "waiting"].filter(Boolean).join(" ") },
    ];
  });
}

/** A curve to one side of a box: the given one, or else the one that faces the start. */
function route([x, y]: Point, box: DOMRect, side?: "left" | "right"): string {
  const curve = (...points: Point[]) => `M${x} ${y}C${points.join(" ")}`;
  const level = box.top + Math.min(box.height / 2, Math.max(LANDING, Math.min(y - box.top, box.height - LANDING)));
  const middle = box.left + Math.min(box.width / 2, 6 * LANDING);
  const isBeside = y >= box.top && y <= box.bottom;
  if (side === "left" || (!side && isBeside && box.left > x)) {
    const [end, pull] = [isBeside ? y : level, Math.max((box.left - x) / 2, 12)];
    return curve([x + pull, y], [box.left - pull, end], [box.left, end]);
  }
  if (!side && box.top > y) {
    const pull = Math.min((box.top - y) * 0.7, 40);
    return curve([x, y + pull], [middle, box.top - pull], [middle, box.top]);
  }
  if (!side) return curve([x, y + 34], [middle, box.bottom + 34], [middle, box.bottom]);
  // Longer arrows swing further out, so that they stay apart.
  const out = Math.max(x, box.right) + 20 + Math.min(Math.abs(level - y) / 6, 24);
  return curve([out, y], [out, level], [box.right, level]);
}
