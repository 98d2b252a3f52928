export { lowerNativeCode, type NativeLanguage } from "./build/native-code.ts";
