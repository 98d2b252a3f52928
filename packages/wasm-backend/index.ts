export * from "./abi.ts";
export * as abi from "./abi.ts";
export { TYPE_CODES } from "./binary/assembler.ts";
export { ByteWriter } from "./binary/byte-writer.ts";
export { FUNCTION_TYPE, IMPORT_NAMESPACE, Kind as ExternalKind, PREAMBLE, Section } from "./binary/module-writer.ts";
export { ADDRESS_ORIGIN, relocate, SLOT_ORIGIN } from "./binary/relocation.ts";
export {
  type FailurePoint,
  type FramePlan,
  frameLayout,
  type Point,
  type PollPoint,
  planFrames,
  type ResumePoint,
} from "./codegen/frames.ts";
export { type Encoded, encodeUnit, fixedImportName } from "./codegen/unit.ts";
export type { Form, Symbols, UnitFunction } from "./codegen/unit-context.ts";
export { encodeEntry, encodeHostThunk } from "./glue/boundary.ts";
export { type ControlExport, encodeControl } from "./glue/control.ts";
export { type CoreExports, encodeCore, Request } from "./glue/core.ts";
export { encodeFirstCall } from "./glue/first-call.ts";
export { encodeStubs } from "./glue/slot-caller.ts";
export { loadStandalone } from "./load-standalone.ts";
export * from "./optimizer/index.ts";
export type { Provider, Standalone } from "./standalone/module.ts";
