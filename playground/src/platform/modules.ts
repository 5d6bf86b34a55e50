/** Loads WebAssembly. This is the page's only request: all else comes by `import`, and so works offline and from disk. */

const GZIP_FIRST_BYTE = 0x1f;

/** Starts a task when it is first wanted, and again only if it has failed. */
export function once<T>(task: () => Promise<T>): () => Promise<T> {
  let started: Promise<T> | undefined;
  return () =>
    (started ??= task().catch((error: unknown) => {
      started = undefined;
      throw error;
    }));
}

/** `url` is that of an `import url from "….wasm?url"`. The build gzips a module, but the development server does not. */
export async function loadModule(url: string): Promise<WebAssembly.Module> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  const sent = await response.arrayBuffer();
  if (new Uint8Array(sent)[0] !== GZIP_FIRST_BYTE) return WebAssembly.compile(sent);
  const inflated = new Response(sent).body?.pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(inflated).arrayBuffer());
}
