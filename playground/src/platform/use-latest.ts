/** The answer to a slow question, for a component. */

import { useSignal } from "@preact/signals";
import { useEffect, useMemo, useRef } from "preact/hooks";
import { coalesce } from "./coalesce.ts";

/** Asks again when `inputs` change, one question at a time. The last answer stands until the next comes. */
export function useLatest<T>(ask: () => Promise<T>, inputs: unknown[]): T | Error | undefined {
  const answer = useSignal<T | Error>();
  const latest = useRef(ask);
  latest.current = ask;
  const failure = (error: unknown) => (error instanceof Error ? error : new Error(String(error)));
  const refresh = useMemo(() => coalesce(async () => void (answer.value = await latest.current().catch(failure))), []);
  useEffect(refresh, inputs);
  return answer.value;
}
