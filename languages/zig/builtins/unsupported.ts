import type { Intrinsic } from "../../../packages/typed-ast/index.ts";
import type { Builtins } from "./arguments.ts";

function refuse(reason: string, names: string[]): Builtins {
  const fail: Intrinsic = (c, { name }) => c.fail(`@${name} is not supported: ${reason}`);
  return Object.fromEntries(names.map((name) => [name, fail]));
}

export const unsupported: Builtins = {
  ...refuse("there is no C compiler; use 'extern fn' for host functions", ["cImport", "cInclude", "cDefine", "cUndef"]),
  ...refuse("there are no variadic functions", ["cVaStart", "cVaArg", "cVaCopy", "cVaEnd"]),
  ...refuse("Zig 0.14 has no async", ["asyncCall", "frame", "Frame", "frameSize"]),
  ...refuse("WebAssembly's frames have no address", ["frameAddress"]),
  ...refuse("use 'export fn' or 'extern fn'", ["export", "extern"]),
  ...refuse("modules share the memory; use std.heap.page_allocator", ["wasmMemorySize", "wasmMemoryGrow"]),
  ...refuse("the target is not a GPU", ["workGroupId", "workGroupSize", "workItemId"]),
};
