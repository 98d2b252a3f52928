/** The public interface of `zyntax-wasm/wren`. */
export type {
  WrenConfiguration,
  WrenForeignClassMethods,
  WrenForeignMethodFn,
  WrenLoadModuleResult,
} from "./configuration.ts";
export {
  WREN_VERSION_NUMBER,
  WREN_VERSION_STRING,
  WrenErrorType,
  WrenInterpretResult,
  WrenType,
} from "./constants.ts";
export { WrenHandle } from "./handles.ts";
export { WrenVM } from "./wren-vm.ts";
