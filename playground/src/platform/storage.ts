/** The browser's storage, which may be forbidden. */

/** The keys in local storage that start with a prefix. */
export function keysWith(prefix: string): string[] {
  try {
    return Object.keys(localStorage).filter((key) => key.startsWith(prefix));
  } catch {
    return [];
  }
}

export function newId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join("-");
}

/** A small value that it does no harm to lose. */
export function setting(area: "localStorage" | "sessionStorage", key: string) {
  return {
    get(): string | null {
      try {
        return window[area].getItem(key);
      } catch {
        return null;
      }
    },
    set(value: string): void {
      try {
        window[area].setItem(key, value);
      } catch {
        // The page works without it.
      }
    },
  };
}
