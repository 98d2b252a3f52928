/** Tells the configuration's `errorFn` of an error, line by line. */
import { CompileError, type RuntimeError } from "../../../packages/diagnostics/index.ts";
import type { WrenConfiguration } from "./configuration.ts";
import { WrenErrorType } from "./constants.ts";
import type { WrenVM } from "./wren-vm.ts";

const NO_LINE = -1;

export function report(vm: WrenVM, { errorFn }: WrenConfiguration, error: CompileError | RuntimeError): void {
  if (!errorFn) return;

  if (error instanceof CompileError) {
    for (const { file, line, message } of error.diagnostics) errorFn(vm, WrenErrorType.Compile, file, line, message);
    return;
  }

  errorFn(vm, WrenErrorType.Runtime, null, NO_LINE, error.message);
  for (const frame of error.frames) errorFn(vm, WrenErrorType.StackTrace, frame.file, frame.line, frame.function);
}
