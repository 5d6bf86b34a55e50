/** Loads WebAssembly. This is the page's only request: all else comes by `import`, and so works offline and from disk. */

const GZIP_FIRST_BYTE = 0x1f;

/** `url` is that of an `import url from "….wasm?url"`. The module is fetched once, when it is first wanted. */
export function lazyModule(url: string): () => Promise<WebAssembly.Module> {
  let loading: Promise<WebAssembly.Module> | undefined;
  return () =>
    (loading ??= load(url).catch((error: unknown) => {
      loading = undefined;
      throw error;
    }));
}

/** The build gzips a module, but the development server does not. */
async function load(url: string): Promise<WebAssembly.Module> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  const sent = await response.arrayBuffer();
  if (new Uint8Array(sent)[0] !== GZIP_FIRST_BYTE) return WebAssembly.compile(sent);
  const inflated = new Response(sent).body?.pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(inflated).arrayBuffer());
}
