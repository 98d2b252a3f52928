import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";

const node = (...args: string[]) => execFileSync(process.execPath, args, { encoding: "utf8", timeout: 50_000 });

it("runs the polyglot example, whose process ends by itself", () => {
  expect(node("examples/polyglot/main.js").split("\n")).toEqual([
    "speed at the ground, m/s: 21.94",
    "speed at the ground, m/s: 44.29",
    "air delays a fall of 100 m by 1.55 s",
    "",
  ]);
});

it.each([
  ["hello.calc", "120\n"],
  ["hello.wren", "Earth has 1\nMars has 2\n3 moons in all\n"],
  ["hello.zig", "Hello, Earth!\nHello, Mars!\n3 moons in all\n"],
])("runs %s", (name, output) => {
  expect(node("dist/zyntax.cjs", "run", `examples/hello/${name}`)).toBe(output);
});
