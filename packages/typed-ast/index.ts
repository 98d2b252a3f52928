export * from "./model/bytes.ts";
export type * from "./model/checked.ts";
export * from "./model/floats.ts";
export * from "./model/layout.ts";
export type * from "./model/program.ts";
export * from "./model/type-name.ts";
export * from "./model/types.ts";
export * from "./model/values.ts";
export type * from "./syntax/nodes.ts";
