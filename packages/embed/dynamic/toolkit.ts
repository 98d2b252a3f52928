/** What a dynamically typed language's folder builds on. It is not part of the package's public interface. */

export type { Work } from "../async/work.ts";
export { ExitError, STDIN } from "../host/environment.ts";
export { errorText } from "../host/files/failures.ts";
export { define, type Service, valueService } from "../host/services.ts";
export { identityOf, type Resolve } from "../imports.ts";
export { definitionVariable, definitionVariables, keepIdentities } from "../reload/definitions.ts";
export type { Revision } from "../reload/dynamic.ts";
export { type Outline, OutlineBuilder, ownerOf, placeOf, rootOf, type Step, usesOf } from "../reload/outline.ts";
export { lastName, notDefinedIn } from "../reload/paths.ts";
export { removedPlaces, stepsToRun } from "../reload/plan.ts";
export { expectString, reject } from "../values/describe.ts";
export * from "./bits.ts";
export { type ChunkOptions, type CompiledChunk, wordsIn } from "./compile.ts";
export { DynamicFunction } from "./dynamic-function.ts";
export type { Kept } from "./heap.ts";
export type { ImportedModule } from "./imported-modules.ts";
export type * from "./language.ts";
export type { Realm } from "./realm.ts";
export { invoking } from "./suspending.ts";
export type { UnitFunction } from "./units.ts";
