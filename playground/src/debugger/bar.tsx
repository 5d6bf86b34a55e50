/** The buttons that move a debugged run. */

import { runner } from "../run/runner.ts";
import type { Move } from "../run/types.ts";
import { Button } from "../ui/button.tsx";

export function DebuggerBar() {
  const isAnimating = runner.animation.value !== undefined;
  const mover = (move: Move, text: string, title: string) => (
    <Button id={move} title={title} isDisabled={!runner.canMove(move)} onClick={() => runner.moveByHand(move)}>
      {text}
    </Button>
  );
  return (
    <div id="steps">
      {mover("back", "Back", "Undo one step (Shift+F7)")}
      {mover("into", "Step", "Run one statement (F7)")}
      {mover("over", "Over", "Run one statement, and any calls in it (F10)")}
      {mover("out", "Out", "Finish this call (Shift+F10)")}
      <Button
        id="animate"
        title="Keep stepping, slowly"
        isPressed={isAnimating}
        isDisabled={!isAnimating && !runner.canMove("into")}
        onClick={() => runner.animate(!isAnimating)}
      >
        Animate
      </Button>
      {mover("continue", "Continue", "Run to the next breakpoint")}
      <Button id="pause" isDisabled={runner.shown.value?.rest !== undefined} onClick={() => runner.pause()}>
        Pause
      </Button>
    </div>
  );
}
