/** The language-neutral machine under the public API. It deals in raw WebAssembly values and converts none. */
export { Engine, type EngineOptions } from "./engine.ts";
export type { GuestFunction } from "./guest-function.ts";
export type { GuestModule } from "./guest-module.ts";
export type { LinkExtern, LoadedImage } from "./image/loaded-image.ts";
export { costOfFunction, costOfSource, HostCost, mostForSource } from "./link/host-costs.ts";
export type { GuestMemory } from "./link/memory.ts";
export type { Callable, ExportSlot } from "./link/table.ts";
export type { RawFunction, RawResult, RawValue } from "./raw-values.ts";
export type { ErrorBridge } from "./run/control.ts";
export type { HostFunction } from "./run/crossings.ts";
export { hostError } from "./run/failures.ts";
export type { Account, Limits } from "./run/meter.ts";
export type { FallBackProfile, FunctionProfile, LineProfile, Profile } from "./run/profiler.ts";
export type { Task, TaskState } from "./run/task.ts";
export type { Tier } from "./version.ts";
