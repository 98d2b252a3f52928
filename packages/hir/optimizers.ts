export { continueAt } from "./continue-at.ts";
export { optimize } from "./passes/optimize.ts";
export { canSpecialize, specialize } from "./specialize/specialize.ts";
