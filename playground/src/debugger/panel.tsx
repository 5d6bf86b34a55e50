/** The debugger's view: what the last step did, the frames on one side, and the objects on the other. */

import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { media } from "../platform/media.ts";
import { reveal } from "../platform/reveal.ts";
import { runner } from "../run/runner.ts";
import { Button } from "../ui/button.tsx";
import { lineOf } from "../ui/wording.ts";
import { Arrows } from "./arrows.tsx";
import { showEffects } from "./directives.ts";
import { Plan, type Tree } from "./plan.ts";
import { playback } from "./playback.ts";
import type { Access, Frame, Moment } from "./types.ts";
import { Named, ObjectView } from "./values.tsx";
import "./debugger.css";

const MOVEMENT_MS = 500;
const MOST_NAMED = 4;
const VERBS: [Access, string][] = [
  ["compared", "compared"],
  ["written", "wrote"],
  ["read", "read"],
];

const prefersStillness = media("(prefers-reduced-motion: reduce)");

export function VariablesPanel() {
  const moment = runner.shown.value?.moment;
  return moment ? <Memory moment={moment} /> : null;
}

function Memory({ moment }: { moment: Moment }) {
  const plan = useMemo(() => new Plan(moment), [moment]);
  const memory = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const root = memory.current;
    if (!root) return undefined;
    // The later ones matter more, so they win if not all can be seen.
    const wanted = [".frame:last-child", ".read", ".compared", ".written", ".result"];
    for (const side of root.querySelectorAll("#frames, #objects")) {
      const elements = wanted.flatMap((it) => [...side.querySelectorAll(it)].slice(0, MOST_NAMED));
      reveal(side, elements);
    }
    return showEffects(root, moment, prefersStillness.peek() ? 0 : Math.min(MOVEMENT_MS, 0.8 * playback.intervalMs));
  }, [moment]);

  const frames = moment.frames.map((frame) => <FrameView plan={plan} frame={frame} />);
  if (moment.omittedCalls > 0) frames.splice(1, 0, <p class="hint">Calls not shown: {moment.omittedCalls}</p>);
  return (
    <>
      <LastStep moment={moment} />
      <div id="memory" ref={memory}>
        <div id="frames" role="group" aria-label="Frames" tabIndex={0}>
          {frames}
        </div>
        {plan.trees.length > 0 && (
          <div id="objects" role="group" aria-label="Objects" tabIndex={0}>
            {plan.trees.map((tree) => (
              <TreeView plan={plan} tree={tree} />
            ))}
          </div>
        )}
        <Arrows subject={moment} />
      </div>
    </>
  );
}

/** It is also the key to the cells' styles. */
function LastStep({ moment: { previous, cells, linesRead } }: { moment: Moment }) {
  const uses = VERBS.map(([access, verb]) => {
    const paths = [...new Set(cells.flatMap((cell) => (cell.access === access ? [cell.path] : [])))];
    const more = paths.length > MOST_NAMED ? ", …" : "";
    return (
      paths.length > 0 && (
        <span class={`use ${access}`}>
          {verb} <code>{paths.slice(0, MOST_NAMED).join(", ") + more}</code>
        </span>
      )
    );
  });
  const nextInput = runner.latest.value?.inputs[linesRead];
  return (
    <div id="last-step">
      <p>
        <span>{previous ? `After ${lineOf(previous)}` : "Nothing has run yet."}</span>
        {uses}
      </p>
      {typeof nextInput === "string" && (
        <Button
          id="forget-input"
          kind="quiet"
          title={`The next input will be “${nextInput}”. Press this to be asked instead.`}
          onClick={() => runner.forgetInput()}
        >
          New input
        </Button>
      )}
    </div>
  );
}

function FrameView({ plan, frame }: { plan: Plan; frame: Frame }) {
  // The small come first, so that an index stays in view beside a long array.
  const large = frame.variables.filter((cell) => plan.inside(cell) !== undefined);
  const small = frame.variables.filter((cell) => !large.includes(cell));
  const isPlain = frame.function !== null && large.length === 0;
  const isEmpty = frame.variables.length === 0 && frame.result === null;
  return (
    <section class={isPlain ? "frame plain" : "frame"}>
      <h3>
        <span>{frame.function ?? "Main program"}</span> <small>{lineOf(frame.place)}</small>
      </h3>
      {!isEmpty && (
        <dl>
          {[...small, ...large].map((cell) => (
            <Named
              plan={plan}
              id={cell}
              class={plan.cell(cell).target === null || large.includes(cell) ? "" : "link"}
            />
          ))}
          {frame.result !== null && <Named plan={plan} id={frame.result} class="result" />}
        </dl>
      )}
    </section>
  );
}

function TreeView({ plan, tree: { object, isChain, children } }: { plan: Plan; tree: Tree }) {
  const below = children.map((child) => <TreeView plan={plan} tree={child} />);
  return (
    <div class={isChain ? "chain" : "tree"}>
      <ObjectView plan={plan} id={object} />
      {isChain ? below : below.length > 0 && <div class="branches">{below}</div>}
    </div>
  );
}
