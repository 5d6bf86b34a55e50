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

/** Not streamed, because some static hosts give a module the wrong media type. */
async function load(url: string): Promise<WebAssembly.Module> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}
