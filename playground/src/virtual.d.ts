declare module "virtual:dialects" {
  const dialects: import("./engine/types.ts").Dialect[];
  export default dialects;
}
