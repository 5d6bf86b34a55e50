/** Makes a task that never overlaps itself: any calls made while it runs become one more run. */
export function coalesce(task: () => Promise<void>): () => void {
  let isRunning = false;
  let isWanted = false;
  const run = () => {
    isWanted = isRunning;
    if (isRunning) return;
    isRunning = true;
    void task().finally(() => {
      isRunning = false;
      if (isWanted) run();
    });
  };
  return run;
}
