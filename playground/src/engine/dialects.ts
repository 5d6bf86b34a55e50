/** The dialects, with Cambridge's first, since most visitors come for it. */

import listed from "virtual:dialects";
import type { Dialect } from "./types.ts";

export const USUAL_DIALECT = "cie";

export const DIALECTS = listed.toSorted((a, b) => Number(b.name === USUAL_DIALECT) - Number(a.name === USUAL_DIALECT));

/** Throws if there is none: a name from outside is checked with {@link isDialect} as it is read. */
export function dialectNamed(name: string): Dialect {
  const found = DIALECTS.find((it) => it.name === name);
  if (!found) throw new Error(`there is no dialect called ${name}`);
  return found;
}

export function fileName(stem: string, dialect: string): string {
  return `${stem}.${dialectNamed(dialect).extensions[0] ?? dialect}`;
}

export function isDialect(name: string): boolean {
  return DIALECTS.some((it) => it.name === name);
}
