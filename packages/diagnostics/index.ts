export * from "./diagnostic.ts";
export * from "./errors.ts";
export * from "./near-misses.ts";
export * from "./source.ts";
