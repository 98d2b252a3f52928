import { expect, it } from "vitest";
import { ExitError, LimitError, LinkError, type RuntimeOptions, ZyntaxRuntime } from "../index.ts";
import { fixture, thrown } from "./harness.ts";

function load(options?: RuntimeOptions): ZyntaxRuntime {
  const runtime = new ZyntaxRuntime(options);
  runtime.loadModuleFile(fixture("system.zig"));
  return runtime;
}

it("gives a function whole characters, and a stream the exact bytes", () => {
  const texts: string[] = [];
  const chunks: Uint8Array[] = [];
  const runtime = load({ stdout: (text) => texts.push(text), stderr: { write: (bytes) => chunks.push(bytes) } });

  runtime.call("say", [1, [0x61, 0xc3]]);
  runtime.call("say", [1, [0xa9]]);
  runtime.call("say", [2, [0xff]]);
  runtime.call("say", [2, [0]]);

  expect(texts).toEqual(["a", "é"]);
  expect(chunks).toEqual([new Uint8Array([0xff]), new Uint8Array([0])]);
  expect(() => runtime.call("say", [3, "a"])).toThrow("cannot write to stream 3");
});

it("takes pages back when their module is unloaded", () => {
  const runtime = load({ limits: { memoryBytes: 16 << 20 } });
  expect(runtime.call("take", [160])).not.toBe(0);
  expect(runtime.call("take", [160])).toBe(0);

  runtime.loadModuleFile(fixture("system.zig"));
  expect(runtime.call("take", [160])).not.toBe(0);
});

it("frees only pages that it gave", () => {
  const runtime = load();
  const address = runtime.call("take", [1]);
  runtime.call("giveBack", [address]);

  expect(() => runtime.call("giveBack", [address])).toThrow("no pages were allocated");
});

it("ends a sleep at the deadline", () => {
  const runtime = load({ limits: { timeMs: 500 } });

  expect(thrown(LimitError, () => runtime.call("nap", [1e9])).limit).toBe("time");
  expect(runtime.call("cube", [2])).toBe(8);
});

it("ends only the call at an exit", () => {
  const runtime = load();

  expect(thrown(ExitError, () => runtime.call("quit", [200])).status).toBe(200);
  expect(runtime.call("cube", [3])).toBe(27);
});

it.each([`"system" fn constructor() void`, `"system" fn sin() void`])("refuses extern %s", (declaration) => {
  const name = /fn (\w+)/.exec(declaration)?.[1];

  expect(() => load().loadModule("zig", `extern ${declaration}; fn f() void { ${name}(); }`)).toThrow(LinkError);
});
