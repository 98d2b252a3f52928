/**
 * Writes generated/NAME.image for each languages/NAME/native/root.zig, unless nothing that went into it has changed.
 * With `ZYNTAX_CHECKED_RUNTIME=1` the images keep Zig's safety checks.
 *
 * With `--check FILE.zig` it only reports the compile errors of a root or of any other file, and `--hir` prints the code.
 */
import { existsSync, readdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { ZyntaxError } from "../packages/diagnostics/index.ts";
import { packagePath, readPackageText, writeWhole } from "../packages/platform/index.ts";
import { hashFiles } from "./build/hash-files.ts";

/** The compiler, and the Zig that every image holds. */
const SHARED_INPUTS = [
  "generated/zig.js",
  "languages/zig",
  "packages/hir",
  "packages/runtime",
  "packages/typed-ast",
  "packages/wasm-backend",
];

const { values } = parseArgs({ options: { check: { type: "string" }, hir: { type: "boolean" } } });
const keepsChecks = process.env.ZYNTAX_CHECKED_RUNTIME === "1";

/** Loading the compiler takes longer than finding that there is nothing to do. */
async function lower(root: string, isThorough: boolean) {
  const { default: zig } = await import("../languages/zig/index.ts");
  const { lowerNativeCode } = await import("../packages/runtime/index.ts");
  return lowerNativeCode(root, zig, { keepsChecks, isThorough });
}

async function check(file: string): Promise<void> {
  const { printModule } = await import("../packages/hir/index.ts");
  const { hir, exports } = await lower(resolve(file), true);
  console.log(values.hir ? printModule(hir) : `${exports.size} symbols, ${hir.functions.length} functions`);
}

async function build(name: string, root: string): Promise<void> {
  const stamp = `generated/${name}.image.hash`;
  const hash = `${hashFiles([...SHARED_INPUTS, `languages/${name}`].map(packagePath))} ${keepsChecks}`;
  if (readPackageText(stamp) === hash) return;

  const { buildImage, imagePath } = await import("../packages/runtime/index.ts");
  for (const path of [stamp, imagePath(name)]) rmSync(packagePath(path), { force: true });
  writeWhole(packagePath(imagePath(name)), buildImage(name, await lower(root, false)));
  writeWhole(packagePath(stamp), hash);
}

async function report(work: Promise<void>): Promise<void> {
  try {
    await work;
  } catch (error) {
    if (!(error instanceof ZyntaxError)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}

if (values.check !== undefined) {
  await report(check(values.check));
} else {
  for (const name of readdirSync(packagePath("languages"))) {
    const root = packagePath(`languages/${name}/native/root.zig`);
    if (existsSync(root)) await report(build(name, root));
  }
}
