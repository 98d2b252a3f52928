import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect, it, onTestFinished } from "vitest";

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

it.each([
  [
    "game-loop",
    ["troll attacks", "knight attacks", "over after 6.2 s", "knight at 14 with 40 health", "troll at 15 with 0 health"],
  ],
  [
    "rule-engine",
    [
      "ann: accept (to pay: 190)",
      "bo: review (a first order of 1250)",
      "cy: refuse (3 unpaid invoices)",
      "dee: review (no customer named dee)",
    ],
  ],
  ["scripting-engine", ["math is loaded", "5! = 120", "10 + 20 * 2 = 50", "6! = 720"]],
])("runs %s", (name, lines) => {
  expect(node(`examples/${name}/main.js`).trimEnd().split("\n")).toEqual(lines);
});

it("runs the plugin host, which reloads a plugin when its file changes and survives a broken one", async () => {
  const folder = mkdtempSync(join(tmpdir(), "zyntax-example-"));
  cpSync("examples/plugin-host/plugins", folder, { recursive: true });

  const host = spawn(process.execPath, ["examples/plugin-host/main.js", folder], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  onTestFinished(() => {
    host.kill();
    rmSync(folder, { recursive: true });
  });

  const output = createInterface({ input: host.stdout })[Symbol.asyncIterator]();
  const expectLines = async (...lines: unknown[]) => {
    for (const line of lines) expect((await output.next()).value).toEqual(line);
  };
  const edit = (file: string, from: string, to: string) =>
    writeFileSync(join(folder, file), readFileSync(join(folder, file), "utf8").replace(from, to));

  host.stdin.write("one two\n");
  await expectLines("counter: loaded", "reverse: loaded", "vowels: loaded");
  await expectLines("counter: line 1 has 7 bytes", "reverse: two one", "vowels: 3");

  edit("counter.lua", "has", "is");
  await expectLines("counter: reloaded");
  edit("vowels.zig", "return count;", "return counted;");
  await expectLines(expect.stringMatching(/^vowels: failed: .*undeclared identifier 'counted'/));

  const exit = once(host, "exit");
  host.stdin.end("a b\n");
  await expectLines("counter: line 2 is 3 bytes", "reverse: b a", "vowels: 1");
  expect(await exit).toEqual([0, null]);
});
