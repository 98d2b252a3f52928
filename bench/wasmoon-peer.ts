/** wasmoon, which is Lua 5.4 compiled to WebAssembly. It is installed on first need, outside the package. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { inRepository, node } from "./measure.ts";

const PREFIX = inRepository("bench/.cache/wasmoon");
const PACKAGE = "wasmoon@1.16.0";

export function wasmoonFolder(): string {
  const folder = join(PREFIX, "node_modules/wasmoon");

  if (!existsSync(folder)) {
    console.error(`installing ${PACKAGE} in bench/.cache`);
    mkdirSync(PREFIX, { recursive: true });
    execFileSync("npm", ["install", "--prefix", PREFIX, "--no-save", "--ignore-scripts", PACKAGE], {
      stdio: ["ignore", "ignore", "inherit"],
    });
  }
  return folder;
}

/** The command that runs a file. */
export function wasmoon(file: string): string[] {
  return node("bench/drivers/wasmoon.cjs", wasmoonFolder(), file);
}
