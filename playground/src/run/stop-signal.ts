/**
 * A signal that reaches a busy worker without shared memory, which a static host cannot enable.
 * The page revokes a blob's URL, and the worker finds that it can no longer read it.
 */

export class StopSignal {
  readonly url = URL.createObjectURL(new Blob(["go"], { type: "text/plain" }));

  raise(): void {
    URL.revokeObjectURL(this.url);
  }
}

const POLL_MS = 100;

/** Where a browser never lets a worker read the blob, the signal is never seen. */
export function watchSignal(url: string): () => boolean {
  if (!canRead(url)) return () => false;
  let polledAt = performance.now();
  let isRaised = false;
  return () => {
    if (!isRaised && performance.now() - polledAt > POLL_MS) {
      isRaised = !canRead(url);
      polledAt = performance.now();
    }
    return isRaised;
  };
}

function canRead(url: string): boolean {
  try {
    const request = new XMLHttpRequest();
    request.open("GET", url, false);
    request.send();
    return request.status === 200;
  } catch {
    return false;
  }
}
