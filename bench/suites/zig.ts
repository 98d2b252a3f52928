import { readdirSync, readFileSync } from "node:fs";
import { type Contender, inRepository, node, race, type Timing, zyntax } from "../measure.ts";
import { printComparison, type Row, speedOf } from "../report.ts";
import type { Suite } from "../suite.ts";
import { ZigPeer } from "../zig-peer.ts";

const TIERS = ["baseline", "standard", "optimized"];

/** V8 never replaces a running frame, so Zig's long loops can stay in its first tier. This peer skips that tier. */
const EAGER_PEER = "Zig wasm, no Liftoff";

const UNPOLISHED = "optimized, no Binaryen";

function contenders(name: string, peer: ZigPeer, quick: boolean): Contender[] {
  const file = inRepository("bench/zig", `${name}.zig`);
  const expected = readFileSync(inRepository("bench/zig", `${name}.expected`), "utf8");
  const wasi = inRepository("bench/drivers/wasi.cjs");

  const commands = new Map([
    ["adaptive", node("bench/drivers/guest.js", file)],
    ["zyntax run", zyntax("run", file)],
    ["Zig wasm", [process.execPath, "--no-warnings", wasi, peer.build(file, "wasm")]],
  ]);

  if (!quick) {
    for (const tier of TIERS) commands.set(tier, node("bench/drivers/guest.js", file, tier));
    commands.set(UNPOLISHED, node("bench/drivers/without-binaryen.js", file, "optimized"));
    commands.set(EAGER_PEER, [process.execPath, "--no-warnings", "--no-liftoff", wasi, peer.build(file, "wasm")]);
    commands.set("Zig native", [peer.build(file, "native")]);
  }

  return [...commands].map(([contender, command]) => ({ name: contender, command, expected }));
}

export const zig: Suite = {
  name: "zig",

  cases: () =>
    readdirSync(inRepository("bench/zig"))
      .filter((file) => file.endsWith(".zig"))
      .map((file) => file.slice(0, -".zig".length)),

  run(cases, { rounds, quick }) {
    const peer = new ZigPeer();
    const results = cases.map((label) => ({ label, timings: race(label, contenders(label, peer, quick), rounds) }));
    const peers = quick ? ["Zig wasm"] : ["Zig wasm", EAGER_PEER, "Zig native"];

    const rows = (pick: (timing: Timing) => number): Row[] =>
      results.map(({ label, timings }) => ({
        label,
        times: new Map([...timings].map(([name, timing]) => [name, pick(timing)])),
      }));

    const ours = [...(quick ? [] : ["baseline", "standard", UNPOLISHED, "optimized"]), "adaptive"];
    const inMain = rows(({ reported, processMs }) => reported ?? processMs);

    printComparison(
      `Milliseconds in main, beside Zig ${peer.version} in ReleaseSafe. Below 1x is faster than Zig's WebAssembly.`,
      [...ours, ...peers],
      "Zig wasm",
      inMain,
    );
    printComparison(
      "Milliseconds for the whole process. Ours includes compiling the source, and Zig's does not.",
      ["zyntax run", ...peers],
      "Zig wasm",
      rows(({ processMs }) => processMs),
    );

    const group = `Our ${cases.length} programs against Zig's own WebAssembly`;
    return ours.map((label) => ({ group, label, speed: speedOf(inMain, label, "Zig wasm") }));
  },
};
