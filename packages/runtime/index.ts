export { buildImage } from "./build/build-image.ts";
export { buildPrelude } from "./build/build-prelude.ts";
export { lowerNativeCode, type NativeCode } from "./build/native-code.ts";
export * from "./format/image.ts";
export { bundledPrelude, isPreludeChunk, Prelude, type PreludeChunk } from "./format/prelude.ts";
export { restoreFunction } from "./format/stored-hir.ts";
