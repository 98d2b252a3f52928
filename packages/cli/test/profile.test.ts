import { expect, test } from "vitest";
import { zyntax } from "./executable.ts";

const CHANGES_TYPE = `local function spin(step, turns)
  local total = 0
  for _ = 1, turns do
    total = total + step
  end
  return total
end
for _ = 1, 300 do spin(1, 10000) end
print(spin(0.5, 10))`;

test("--profile names the hot function, its line and tier, and what fell back", () => {
  const { status, stdout, stderr } = zyntax("run --profile a.lua", { "a.lua": CHANGES_TYPE });

  expect([status, stdout]).toEqual([0, "5.0\n"]);
  expect(stderr).toMatch(/% {2}optimized {2}spin \(a\.lua:3\)/);
  expect(stderr).toMatch(/fell back to baseline:[\s\S]*x spin \(a\.lua:[34]\): \w+/);
  expect(stderr).toContain("(compiling)");
});

test("--profile reports on a program that a limit has stopped", () => {
  const source = "pub fn main() void {\n    while (true) {}\n}";
  const { status, stderr } = zyntax("run --profile --fuel 50000 a.zig", { "a.zig": source });

  expect(status).toBe(70);
  expect(stderr).toMatch(/baseline {3}main \(a\.zig:2\)[\s\S]*nothing fell back[\s\S]*out of fuel/);
});
