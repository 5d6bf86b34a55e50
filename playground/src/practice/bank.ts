/** The questions in `examples/questions`, in the order of their numbers. */

const files = import.meta.glob<string>("../../../examples/questions/*/*.toml", {
  query: "?raw",
  import: "default",
  eager: true,
});

export const BANK = Object.entries(files)
  .map(([path, file]) => {
    const [, dialect, order, name] = /(\w+)\/(\d+)-([^/]+)\.toml$/.exec(path) ?? [];
    return { id: `${dialect}/${name}`, order: Number(order), file };
  })
  .sort((a, b) => a.order - b.order);
