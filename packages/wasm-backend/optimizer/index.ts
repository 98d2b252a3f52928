export { type OptimizeJob, Optimizer } from "./optimizer.ts";
export type { OptimizeRequest, Outcome } from "./protocol.ts";
