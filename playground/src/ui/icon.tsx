/** Small line drawings, on a grid of 16. */

const PATHS = {
  run: "M4.5 3v10l8-5z",
  debug: "M3 3.5v9l6.5-4.5zM13 3v10",
  stop: "M4 4h8v8H4z",
  pause: "M5.5 3.5v9M10.5 3.5v9",
  again: "M3 8a5 5 0 1 0 1.7-3.75L3 6M3 2.5V6h3.5",
  format: "M2.5 3.5h8M6 6.5h7.5M6 9.5h5M2.5 12.5h6",
  arrow: "M13 8H3M7 4 3 8l4 4",
  maximise: "M9.5 2.5h4v4M6.5 13.5h-4v-4M13.5 2.5 9.5 6.5M2.5 13.5l4-4",
  restore: "M13.5 6.5h-4v-4M2.5 9.5h4v4M9.5 6.5l4-4M6.5 9.5l-4 4",
  down: "m4.5 6.5 3.5 3.5 3.5-3.5",
  up: "m4.5 9.5 3.5-3.5 3.5 3.5",
  copy: "M5.5 5.5h8v8h-8zM2.5 10.5v-8h8",
  close: "m4 4 8 8M12 4l-8 8",
  tick: "m3 8.5 3.5 3.5L13 4.5",
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
  help: "M8 1.75a6.25 6.25 0 1 0 0 12.5 6.25 6.25 0 0 0 0-12.5M6.2 6.3a1.85 1.85 0 1 1 2.7 1.6c-.6.35-.9.6-.9 1.3M8 11.4v.1",
  text: "m1.5 12.5 3.5-9 3.5 9M2.7 9.7h4.6M14.5 7.5v5M14.5 10a2.25 2.5 0 1 0-4.5 0 2.25 2.5 0 0 0 4.5 0",
  download: "M8 2.5v8M4.5 7 8 10.5 11.5 7M3 13.5h10",
  error: "M8 1.75a6.25 6.25 0 1 0 0 12.5 6.25 6.25 0 0 0 0-12.5M8 4.8v3.7M8 11v.1",
  warning: "M8 2 1.5 13.5h13zM8 6.5v3.2M8 11.6v.1",
};

export type IconName = keyof typeof PATHS;

const SOLID: IconName[] = ["run", "stop"];

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="glyph" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} fill={SOLID.includes(name) ? "currentColor" : "none"} />
    </svg>
  );
}
