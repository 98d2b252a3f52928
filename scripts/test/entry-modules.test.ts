import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import * as source from "../../packages/embed/index.ts";

const SCRIPT = `
  import * as zyntax from "zyntax-wasm";
  import lua from "zyntax-wasm/languages/lua";

  const runtime = new zyntax.ZyntaxRuntime({ languages: [lua] });
  try {
    runtime.loadModule("lua", "error('no')");
  } catch (error) {
    console.log(JSON.stringify([error instanceof zyntax.RuntimeError, error.frames.length, Object.keys(zyntax)]));
  }`;

test.each([
  ["Node", []],
  ["a TypeScript loader", ["--import", "tsx"]],
])("under %s the package has its public names, and one copy of each class", (_, flags) => {
  const { stdout } = spawnSync(process.execPath, [...flags, "--input-type=module", "-e", SCRIPT], { encoding: "utf8" });

  expect(JSON.parse(stdout)).toEqual([true, 1, Object.keys(source).sort()]);
});
