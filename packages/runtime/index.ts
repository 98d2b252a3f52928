export { buildImage } from "./build/build-image.ts";
export { lowerNativeCode, type NativeLanguage } from "./build/native-code.ts";
export * from "./format/image.ts";
export { restoreFunction } from "./format/stored-hir.ts";
