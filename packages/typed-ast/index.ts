export type * from "./syntax/nodes.ts";
