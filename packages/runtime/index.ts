export { buildImage } from "./build/build-image.ts";
export { lowerNativeCode, type NativeCode } from "./build/native-code.ts";
export * from "./format/image.ts";
export { bundledPrelude, Prelude, storePrelude } from "./format/prelude.ts";
export { restoreFunction } from "./format/stored-hir.ts";
