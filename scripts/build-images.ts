/** With `--check ROOT.zig`, reports the compile errors of an image's root, or of any one file of the runtime. */
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import zig from "../languages/zig/index.ts";
import { ZyntaxError } from "../packages/diagnostics/index.ts";
import { printModule } from "../packages/hir/index.ts";
import { lowerNativeCode } from "../packages/runtime/index.ts";

const { values } = parseArgs({ options: { check: { type: "string" }, hir: { type: "boolean" } } });

try {
  if (values.check !== undefined) {
    const { hir, exports } = lowerNativeCode(resolve(values.check), zig, true);
    console.log(values.hir ? printModule(hir) : `${exports.size} symbols, ${hir.functions.length} functions`);
  }
} catch (error) {
  if (!(error instanceof ZyntaxError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
