/** The flowcharts and the structure chart, lit where a debugged run has come to. */

import { signal } from "@preact/signals";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import type { Moment } from "../debugger/types.ts";
import { analyst } from "../engine/engines.ts";
import { MAIN_FILE, type Place } from "../engine/types.ts";
import { reveal } from "../platform/reveal.ts";
import { download } from "../platform/transfer.ts";
import { useLatest } from "../platform/use-latest.ts";
import { runner } from "../run/runner.ts";
import { Button } from "../ui/button.tsx";
import { Menu } from "../ui/menu.tsx";
import { workspace } from "../work/workspace.ts";
import type { Chart, Format } from "./types.ts";
import "./charts.css";

const ZOOMS = [0.4, 0.55, 0.7, 0.85, 1, 1.25, 1.5, 2];

/** A routine's place in the list, or null for the structure chart. */
const chosen = signal<number | null>(0);
const zoom = signal(1);
workspace.opening.subscribe(() => (chosen.value = 0));

export function ChartPanel() {
  const program = workspace.program.value;
  const result = useLatest(
    async () => (await analyst.call("chart", program, chosen.value, "svg")) ?? "errors",
    [program, chosen.value],
  );
  const chart = typeof result === "object" && "routines" in result ? result : undefined;
  const moment = runner.shown.value?.moment;
  const running = chart && moment && routineOf(chart, moment);
  // The flowchart follows the run into each call, and can still be changed by hand.
  useEffect(() => {
    if (running !== undefined && chosen.peek() !== null) chosen.value = running;
  }, [running, moment]);

  if (!chart) return <p class="hint">{result && noteOn(result)}</p>;
  const { routines, shown } = chart;
  const save = async (format: Format, extension: string) => {
    const name = shown === null ? "Structure chart" : routines[shown]?.name;
    download(`${name}.${extension}`, (await analyst.call("chart", program, shown, format))?.text ?? "");
  };
  const zoomer = (by: number, icon: "plus" | "minus", label: string) => {
    const next = ZOOMS[ZOOMS.indexOf(zoom.value) + by];
    return (
      <Button
        id={`zoom-${icon}`}
        kind="quiet"
        {...{ icon, label }}
        isDisabled={!next}
        onClick={() => (zoom.value = next ?? 1)}
      />
    );
  };
  return (
    <>
      <div id="chart-bar" class="bar">
        <select
          id="routine"
          aria-label="Chart"
          value={chosen.value === null ? "structure" : chosen.value < routines.length ? chosen.value : 0}
          onChange={({ currentTarget: { value } }) => (chosen.value = value === "structure" ? null : Number(value))}
        >
          {routines.map(({ name }, at) => (
            <option value={at}>{name}</option>
          ))}
          <option value="structure">Structure chart</option>
        </select>
        <span class="spacer" />
        {zoomer(-1, "minus", "Zoom out")}
        {zoomer(1, "plus", "Zoom in")}
        <Menu id="save-chart" icon="download" label="Download the chart">
          <Button id="download-svg" class="item" kind="quiet" onClick={() => save("svg", "svg")}>
            Download a picture (SVG)
          </Button>
          <Button id="download-mermaid" class="item" kind="quiet" onClick={() => save("mermaid", "mmd")}>
            Download for Mermaid
          </Button>
        </Menu>
      </div>
      <Drawing
        svg={chart.text}
        moment={moment}
        find={(root, at) => (shown === null ? modulesOf(root, chart, at) : shown === running ? boxesOf(root, at) : [])}
      />
    </>
  );
}

interface DrawingProps {
  svg: string;
  moment: Moment | undefined;
  find: (root: Element, moment: Moment) => Element[];
}

function Drawing({ svg, moment, find }: DrawingProps) {
  const scroller = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    // The module escapes the program's text, and an XML document runs nothing as it is parsed.
    const chart = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
    chart.style.setProperty("--width", chart.getAttribute("width"));
    scroller.current?.replaceChildren(chart);
  }, [svg]);
  useLayoutEffect(() => {
    const lit = scroller.current && moment ? find(scroller.current, moment) : [];
    for (const element of lit) element.classList.add("lit");
    const main = lit.find((element) => element.matches(".decision")) ?? lit[0];
    if (scroller.current && main) reveal(scroller.current, [main], scroller.current.clientHeight / 3);
    return () => lit.forEach((element) => element.classList.remove("lit"));
  });
  return (
    <div
      id="chart"
      ref={scroller}
      class="scroller"
      style={{ "--zoom": zoom.value }}
      role="group"
      aria-label="Chart"
      tabIndex={0}
    />
  );
}

function noteOn(result: Chart | Error | "errors"): string {
  if (result instanceof Error) return `The chart could not be made (${result.message}).`;
  return "Fix the program's errors to see its flowchart.";
}

/** Where the run is in the program's own file. */
function placeOf({ frames }: Moment): Place | undefined {
  return frames.filter(({ place }) => place.file === MAIN_FILE).at(-1)?.place;
}

/** The innermost routine that holds a line. They are listed in the order that they start, so it is the last. */
function routineAt({ routines }: Chart, line: number): number | undefined {
  return [...routines.entries()].filter(([, it]) => it.line <= line && line <= it.endLine).at(-1)?.[0];
}

function routineOf(chart: Chart, moment: Moment): number | undefined {
  return moment.frames.length === 1 ? 0 : routineAt(chart, placeOf(moment)?.line ?? 0);
}

/** The boxes of the statement that is next, or else the chart's end. */
function boxesOf(root: Element, moment: Moment): Element[] {
  const { line = 0, column = 0 } = placeOf(moment) ?? {};
  const onLine = [...root.querySelectorAll(`text[data-line="${line}"]:not([data-file])`)];
  const exact = onLine.filter((text) => text.getAttribute("data-column") === String(column));
  const texts = moment.stop.kind === "finished" ? [] : exact.length > 0 ? exact : onLine;
  if (texts.length > 0) return texts.flatMap((text) => [text.parentElement ?? text, text]);
  const hasEnded = moment.stop.kind === "finished" || moment.stop.kind === "return";
  return hasEnded ? [...root.querySelectorAll(".terminator")].slice(-1) : [];
}

/** The module that is running. */
function modulesOf(root: Element, chart: Chart, moment: Moment): Element[] {
  const modules = [...root.querySelectorAll(".module")];
  if (moment.frames.length === 1) return modules.slice(0, 1);
  const name = chart.routines[routineOf(chart, moment) ?? -1]?.name;
  return modules.filter((module) => module.querySelector("text")?.textContent === name);
}
