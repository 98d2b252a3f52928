import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";

const PARTS = ["dynamic.cjs", "optimizers.cjs", "typed.cjs", "wren.cjs", "wren.image", "wren.prelude", "zig.cjs"];

test.each([
  ["examples/hello/hello.calc", ["typed.cjs"]],
  ["examples/hello/hello.wren", ["dynamic.cjs", "wren.cjs", "wren.image", "wren.prelude"]],
  ["scripts/build/hot.zig", ["optimizers.cjs", "typed.cjs", "zig.cjs"]],
])("running %s loads only the parts that it uses", (program, used) => {
  const args = ["--require", "./scripts/test/list-reads.cjs", "dist/zyntax.cjs", "run", program];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", timeout: 50_000 });

  expect(status).toBe(0);
  expect(PARTS.filter((part) => stderr.split("\n").includes(part))).toEqual(used);
});
