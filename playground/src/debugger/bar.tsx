/** The buttons and the slider that move a debugged run. */

import { runner } from "../run/runner.ts";
import { Button } from "../ui/button.tsx";
import { playback, SPEEDS } from "./playback.ts";
import type { Move } from "./types.ts";
import "./bar.css";

const SEQUELS = {
  end: "",
  input: "The run goes on once it has more input.",
  more: "The run goes on for longer than this.",
};

export function DebuggerBar() {
  const isPlaying = playback.isPlaying.value;
  const isRunning = runner.shown.value?.rest === undefined;
  const mover = (move: Move, text: string, title: string) => (
    <Button id={`${move}`} title={title} isDisabled={!runner.canMove(move)} onClick={() => playback.moveByHand(move)}>
      {text}
    </Button>
  );
  return (
    <div id="steps">
      <div id="moves">
        {mover("back", "Back", "Undo one step (Alt+B)")}
        {mover("into", "Step", "Run one statement (Alt+S)")}
        {mover("over", "Over", "Run one statement, and any calls in it (Alt+O)")}
        {mover("out", "Out", "Finish this call (Alt+U)")}
        {isRunning ? (
          <Button id="pause" onClick={() => runner.pause()}>
            Pause
          </Button>
        ) : (
          mover("continue", "Continue", "Run to the next breakpoint (Alt+C)")
        )}
      </div>
      <div id="timeline">
        <Button
          id="play"
          icon={isPlaying ? "pause" : "run"}
          label={isPlaying ? "Stop playing" : "Play"}
          title="Keep stepping (Alt+P)"
          isDisabled={!isPlaying && !runner.canMove("into")}
          onClick={() => playback.toggle()}
        />
        <Slider />
        <select
          id="speed"
          aria-label="Speed, in steps a second"
          title="Speed, in steps a second"
          value={playback.speed.value}
          onChange={(event) => playback.setSpeed(Number(event.currentTarget.value))}
        >
          {SPEEDS.map((speed) => (
            <option value={speed}>{speed}/s</option>
          ))}
        </select>
      </div>
    </div>
  );
}

function Slider() {
  const step = runner.wantedStep.value ?? runner.shown.value?.moment?.step ?? 1;
  const { steps, then } = runner.length.value ?? { steps: 1, then: "more" };
  const most = Math.max(steps, step);
  const total = `${most}${then === "end" ? "" : "+"}`;
  return (
    <>
      <input
        id="slider"
        type="range"
        aria-label="Step"
        aria-valuetext={`${step} of ${total}`}
        min={1}
        max={most}
        value={step}
        onInput={(event) => playback.moveByHand(event.currentTarget.valueAsNumber)}
      />
      <span id="progress" title={SEQUELS[then]} style={{ minWidth: `${2 * total.length + 2}ch` }}>
        {step} / {total}
      </span>
    </>
  );
}
