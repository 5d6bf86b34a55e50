/** Small settings in the browser's storage, which it does no harm to lose. */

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
