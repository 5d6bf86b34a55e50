/** Loads WebAssembly. This is the page's only request: all else comes by `import`, and so works offline and from disk. */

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
  const sent = await response.blob();
  const isGzipped = new Uint8Array(await sent.slice(0, 1).arrayBuffer())[0] === 0x1f;
  const bytes = isGzipped ? new Response(sent.stream().pipeThrough(new DecompressionStream("gzip"))) : sent;
  return WebAssembly.compile(await bytes.arrayBuffer());
}
