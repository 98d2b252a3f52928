/**
 * Writes generated/NAME.image from languages/NAME/native/root.zig, and generated/NAME.prelude from
 * languages/NAME/prelude/, unless nothing that goes into them has changed. With `ZYNTAX_CHECKED_RUNTIME=1` the images
 * keep Zig's safety checks.
 *
 * With `--check FILE.zig` it only reports the compile errors of a root or of any other file, and `--hir` prints the code.
 *
 * Loading the compiler takes longer than finding that there is nothing to do, so it is imported where it is needed.
 */
import { existsSync, readdirSync, rmSync } from "node:fs";
import { parse, resolve } from "node:path";
import { parseArgs } from "node:util";
import { Source, ZyntaxError } from "../packages/diagnostics/index.ts";
import type { Language } from "../packages/embed/index.ts";
import { packagePath, readPackageText, readText, writeWhole } from "../packages/platform/index.ts";
import type { NativeCode } from "../packages/runtime/index.ts";
import { hashFiles } from "./build/hash-files.ts";

/** Files and folders, and those inside them that do not count. */
interface Inputs {
  paths: string[];
  skipped: string[];
}

const COMPILER = ["hir", "peg/runtime", "runtime", "typed-ast", "wasm-backend"].map((name) => `packages/${name}`);
const RUN_TIME_ONLY = ["packages/hir/specialize", "packages/wasm-backend/glue", "packages/wasm-backend/optimizer"];

function imageInputs(name: string): Inputs {
  return {
    paths: [...COMPILER, "generated/zig.js", "languages/zig", `languages/${name}/native`],
    skipped: [...RUN_TIME_ONLY, "packages/hir/dynamic/lower", "packages/typed-ast/resolve"],
  };
}

function preludeInputs(name: string): Inputs {
  return {
    paths: [...COMPILER, "packages/embed/dynamic/compile.ts", `generated/${name}.js`, `languages/${name}`],
    skipped: [...RUN_TIME_ONLY, "packages/runtime/zig", `languages/${name}/native`],
  };
}

const { values } = parseArgs({ options: { check: { type: "string" }, hir: { type: "boolean" } } });
const keepsChecks = process.env.ZYNTAX_CHECKED_RUNTIME === "1";

async function lower(root: string, isThorough: boolean): Promise<NativeCode> {
  const { default: zig } = await import("../languages/zig/index.ts");
  const { lowerNativeCode } = await import("../packages/runtime/index.ts");
  return lowerNativeCode(root, zig, { keepsChecks, isThorough });
}

async function check(file: string): Promise<void> {
  const { printModule } = await import("../packages/hir/index.ts");
  const { hir, exports } = await lower(resolve(file), true);
  console.log(values.hir ? printModule(hir) : `${exports.size} symbols, ${hir.functions.length} functions`);
}

async function compileImage(name: string): Promise<Uint8Array> {
  const { buildImage } = await import("../packages/runtime/index.ts");
  return buildImage(name, await lower(packagePath(`languages/${name}/native/root.zig`), false));
}

async function compilePrelude(name: string): Promise<Uint8Array> {
  const { compileChunk } = await import("../packages/embed/dynamic/compile.ts");
  const { buildPrelude } = await import("../packages/runtime/index.ts");
  const { grammar, dynamic } = (await import(`../languages/${name}/index.ts`)).default as Language;
  const folder = `languages/${name}/prelude`;

  const chunks = readdirSync(packagePath(folder)).map((file) => {
    const source = new Source(`${folder}/${file}`, readText(packagePath(`${folder}/${file}`)), true);
    return [parse(file).name, compileChunk(grammar, dynamic?.rules ?? {}, source)] as const;
  });
  return buildPrelude(new Map(chunks));
}

/** A failed build leaves no output, so that a stale one is never run. */
async function update(output: string, { paths, skipped }: Inputs, compile: () => Promise<Uint8Array>): Promise<void> {
  const stamp = `${output}.hash`;
  const hash = `${hashFiles(paths.map(packagePath), skipped.map(packagePath))} ${keepsChecks}`;
  if (readPackageText(stamp) === hash && exists(output)) return;

  rmSync(packagePath(output), { force: true });
  writeWhole(packagePath(output), await compile());
  writeWhole(packagePath(stamp), hash);
}

function exists(path: string): boolean {
  return existsSync(packagePath(path));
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
    const folder = `languages/${name}`;
    if (exists(`${folder}/native/root.zig`)) {
      await report(update(`generated/${name}.image`, imageInputs(name), () => compileImage(name)));
    }
    if (exists(`${folder}/prelude`) && exists(`${folder}/index.ts`)) {
      await report(update(`generated/${name}.prelude`, preludeInputs(name), () => compilePrelude(name)));
    }
  }
}
