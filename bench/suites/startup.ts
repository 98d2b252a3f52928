import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { LUA_FORMS, type LuaForm, luaSource } from "../lua-sources.ts";
import { type Contender, inRepository, node, race, zyntax } from "../measure.ts";
import { printTable, times } from "../report.ts";
import type { Suite } from "../suite.ts";
import { wasmoon, wasmoonFolder } from "../wasmoon-peer.ts";

/** A start is short and noisy, so it gets more rounds than a program does. */
const ROUNDS_FACTOR = 7;

const CALC = inRepository("examples/hello/hello.calc");
const ZIG = inRepository("examples/hello/hello.zig");
const WREN = inRepository("examples/hello/hello.wren");
const LOADED = "loaded\n";
const RUNTIMES = "runtimes";
const BARE: Contender = { name: "node -e 0", command: [process.execPath, "-e", "0"], expected: "" };

const CASES: Record<string, Contender> = {
  calc: { name: "zyntax run hello.calc", command: zyntax("run", CALC), expected: "120\n" },
  zig: {
    name: "zyntax run hello.zig",
    command: zyntax("run", ZIG),
    expected: "Hello, Earth!\nHello, Mars!\n3 moons in all\n",
  },
  wren: {
    name: "zyntax run hello.wren",
    command: zyntax("run", WREN),
    expected: "Earth has 1\nMars has 2\n3 moons in all\n",
  },
  library: { name: "import, load calc, call", command: node("bench/drivers/first-call.js", CALC), expected: "120\n" },
};

/** These write their files when they are chosen. Ten times the source shows how loading scales. */
const GENERATED_CASES: Record<string, () => Contender[]> = {
  lua() {
    const file = writeSource("hi.lua", 'print("hi")\n');
    return [
      { name: "zyntax run hi.lua", command: zyntax("run", file), expected: "hi\n" },
      { name: "import, load hi.lua", command: node("bench/drivers/first-script.js", file), expected: "hi\n" },
      { name: "wasmoon hi.lua", command: wasmoon(file), expected: "hi\n" },
    ];
  },
  ...Object.fromEntries(LUA_FORMS.map((form) => [`lua-${form}`, () => [luaLoad(form, 200), luaLoad(form, 2000)]])),
};

function luaLoad(form: LuaForm, kilobytes: number): Contender {
  const file = writeSource(`${form}-${kilobytes}.lua`, luaSource(form, kilobytes * 1000));
  return { name: `zyntax run, ${kilobytes} KB of Lua: ${form}`, command: zyntax("run", file), expected: LOADED };
}

function writeSource(name: string, text: string): string {
  const file = inRepository("bench/.cache/sources", name);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
  return file;
}

/** These time themselves, in a process that has made one already. */
function compareRuntimes(rounds: number): void {
  const driver = "bench/drivers/more-runtimes.js";
  const timings = race(
    "startup",
    [
      { name: "a runtime with Lua ready", command: node(driver), expected: "" },
      { name: "a wasmoon engine", command: node(driver, wasmoonFolder()), expected: "" },
    ],
    rounds,
  );

  printTable(
    "One more of each, which runs one statement and is closed.",
    ["", "ms"],
    [...timings].map(([name, { reported = Number.NaN }]) => [name, reported.toFixed(2)]),
  );
}

export const startup: Suite = {
  name: "startup",
  cases: () => [...Object.keys(CASES), ...Object.keys(GENERATED_CASES), RUNTIMES],

  run(cases, { rounds }) {
    if (cases.includes(RUNTIMES)) compareRuntimes(rounds);
    const processes = cases.filter((name) => name !== RUNTIMES);
    if (processes.length === 0) return [];

    const contenders = processes.flatMap((name) => CASES[name] ?? GENERATED_CASES[name]());
    const isLong = ({ expected }: Contender): boolean => expected === LOADED;
    const timings = new Map([
      ...race("startup", [BARE, ...contenders.filter((each) => !isLong(each))], rounds * ROUNDS_FACTOR),
      ...race("startup", contenders.filter(isLong), rounds),
    ]);
    const bare = timings.get(BARE.name)?.processMs ?? Number.NaN;

    printTable(
      "Start-up, as a whole process.",
      ["", "ms", "ratio"],
      [...timings].map(([name, { processMs }]) => [name, processMs.toFixed(1), times(processMs / bare)]),
    );

    const time = (name: string): number => timings.get(name)?.processMs ?? Number.NaN;
    const speed = time("wasmoon hi.lua") / time("zyntax run hi.lua");
    return [{ group: "Against wasmoon", label: "A first script, as a whole process", speed }];
  },
};
