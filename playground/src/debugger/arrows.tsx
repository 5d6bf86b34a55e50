/** The arrows from references to their targets, drawn over the boxes once those have been laid out. */

import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { betweenObjects, toFrame, toObject } from "./routes.ts";

interface Arrow {
  path: string;
  class: string;
}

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
  const cards = [...root.querySelectorAll(".apart")].map(boxOf);
  const anchors = new Map<string, Element>();
  for (const element of root.querySelectorAll<HTMLElement>("[data-anchor]")) {
    for (const name of element.dataset.anchor?.split(" ") ?? []) anchors.set(name, element);
  }
  return [...root.querySelectorAll<HTMLElement>("[data-to]")].flatMap((dot) => {
    const target = anchors.get(dot.dataset.to ?? "");
    if (!target) return [];
    const [from, to] = [boxOf(dot), boxOf(target)];
    const [startsInFrame, endsInFrame] = [dot, target].map((it) => it.closest(".frame") !== null);
    // An arrow is left out if its start has scrolled out of view, or its target has scrolled under the frames.
    const isSeen = from.bottom > 0 && from.top < origin.height && (startsInFrame || from.left > edge);
    if (!isSeen || (!endsInFrame && to.right < edge)) return [];
    const route = endsInFrame ? toFrame : startsInFrame ? toObject : betweenObjects;
    const path = route([from.x + from.width / 2, from.y + from.height / 2], to, { edge, cards });
    const isNew = dot.closest(".box.written") !== null;
    const isWaiting = dot.closest(".frame:not(:first-child, :last-child)") !== null;
    return [
      { path, class: ["arrow", dot.dataset.kind, isNew && "new", isWaiting && "waiting"].filter(Boolean).join(" ") },
    ];
  });
}
