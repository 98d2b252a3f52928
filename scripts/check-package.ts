/**
 * Installs the package in an empty folder and uses it as a user would. It packs the present dist/, or with `--git`
 * installs the last commit from a git URL. Its dependencies come from the registry.
 */
import { equal, match } from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

const folder = mkdtempSync(join(tmpdir(), "zyntax consumer "));

function run(program: string, args: string[], cwd = folder): string {
  return execFileSync(program, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();
}

function pack(): string {
  const output = run("npm", ["pack", "--silent", "--ignore-scripts", "--pack-destination", folder], ".");

  return join(folder, output.slice(output.lastIndexOf("\n") + 1));
}

try {
  const source = process.argv.includes("--git") ? `git+${pathToFileURL(".")}` : pack();

  cpSync("scripts/consumer", folder, { recursive: true });
  cpSync("examples/hello", folder, { recursive: true });
  run("npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", source]);

  equal(run("npx", ["--no", "zyntax", "run", "--tier", "optimized", "hello.calc"]), "120");
  match(run("npx", ["--no", "zyntax", "run", "hello.zig"]), /3 moons/);
  match(run("npx", ["--no", "zyntax", "run", "hello.wren"]), /3 moons/);
  match(run("npx", ["--no", "zyntax", "run", "hello.lua"]), /3 moons/);
  match(run("npx", ["--no", "zyntax", "inspect", "hello.calc", "--emit", "wat"]), /^\(module/);

  run(process.execPath, [resolve("node_modules/typescript/bin/tsc")]);
  equal(run(process.execPath, ["imports.mjs"]), "49 optimized Calc");
  equal(run(process.execPath, ["requires.cjs"]), "42");
  equal(run(process.execPath, ["wren-imports.mjs"]), "42\nruntimeError true");
  equal(run(process.execPath, ["wren-requires.cjs"]), "compileError true");

  console.log("the installed package works");
} finally {
  rmSync(folder, { recursive: true });
}
