export type * from "./ir.ts";
export * from "./operators.ts";
