/** A message that stays until it is dismissed. */

import { signal } from "@preact/signals";
import { Button } from "./button.tsx";
import "./overlays.css";

interface Action {
  title: string;
  run: () => unknown;
}

const notice = signal<{ message: string; action?: Action }>();

export function notify(message: string, action?: Action): void {
  notice.value = { message, action };
}

const BRIEF_MS = 6000;

/** For news that it does no harm to miss. */
export function notifyBriefly(message: string, action?: Action): void {
  const shown = (notice.value = { message, action });
  setTimeout(() => notice.value === shown && (notice.value = undefined), BRIEF_MS);
}

export function Notice() {
  const { message, action } = notice.value ?? {};
  const dismiss = () => (notice.value = undefined);
  const act = () => {
    dismiss();
    action?.run();
  };
  return (
    <div id="notice" role="alert">
      {message && (
        <>
          <span>{message}</span>
          {action && (
            <Button kind="primary" onClick={act}>
              {action.title}
            </Button>
          )}
          <Button kind="quiet" icon="close" label="Dismiss" onClick={dismiss} />
        </>
      )}
    </div>
  );
}
