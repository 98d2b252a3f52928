export * from "./characters.ts";
export * from "./checkpoints.ts";
export * from "./diagnostic.ts";
export * from "./errors.ts";
export * from "./input-limits.ts";
export * from "./near-misses.ts";
export * from "./source.ts";
