import { type Contender, node, race } from "../measure.ts";
import { printTable } from "../report.ts";
import type { Suite } from "../suite.ts";
import { wasmoonFolder } from "../wasmoon-peer.ts";

const TYPED_CASES: Record<string, string> = {
  "host-to-guest": "JavaScript to Zig, getFunction",
  "host-to-guest-by-name": "JavaScript to Zig, call by name",
  "host-to-guest-string": "JavaScript to Zig, a 12-byte string",
  "guest-to-host": "Zig to JavaScript",
  "guest-to-guest": "Zig to calc",
};

/** wasmoon makes each of these calls too. It has no limits and no signatures, so there it makes the plain call. */
const LUA_CASES: Record<string, string> = {
  "to-lua": "JavaScript to Lua, getFunction",
  "to-lua-by-name": "JavaScript to Lua, call by name",
  "to-lua-kept": "JavaScript to Lua, a kept function",
  "to-lua-limited": "JavaScript to Lua, with limits on fuel and time",
  "to-lua-string": "JavaScript to Lua, a 12-byte string",
  "to-lua-object": "JavaScript to Lua, an object of two fields",
  "string-result": "JavaScript to Lua, which returns the string",
  "object-result": "JavaScript to Lua, which returns the object",
  "from-lua": "Lua to JavaScript",
  "from-lua-declared": "Lua to JavaScript, with a signature",
  "from-lua-limited": "Lua to JavaScript, with limits on fuel and time",
  "from-lua-string": "Lua to JavaScript, a 12-byte string",
  "from-lua-object": "Lua to JavaScript, an object of two fields",
};

const CASES: Record<string, string> = { ...TYPED_CASES, ...LUA_CASES, "lua-to-zig": "Lua to Zig" };

const CHARTED = ["to-lua", "from-lua", "to-lua-string", "to-lua-object"];

const peerOf = (name: string): string => `${name}, peer`;

function contendersFor(name: string): Contender[] {
  if (name in TYPED_CASES) return [{ name, command: node("bench/drivers/boundary.js", name), expected: "" }];

  const driver = "bench/drivers/boundary-lua.js";
  const peer = name in LUA_CASES ? node(driver, name, wasmoonFolder()) : node(driver, "lua-to-lua");
  return [
    { name, command: node(driver, name), expected: "" },
    { name: peerOf(name), command: peer, expected: "" },
  ];
}

export const boundary: Suite = {
  name: "boundary",
  cases: () => Object.keys(CASES),

  run(cases, { rounds }) {
    const timings = race("boundary", cases.flatMap(contendersFor), rounds);

    printTable(
      "The cost of a call, once warm. The peer is wasmoon, and for Lua to Zig it is a call from Lua to Lua.",
      ["", "ns", "peer's ns", "speed"],
      cases.map((name) => {
        const ours = timings.get(name)?.reported;
        const peers = timings.get(peerOf(name))?.reported;
        const speed = ours && peers ? `${(peers / ours).toFixed(1)}×` : "-";
        return [CASES[name], ours?.toFixed(1) ?? "-", peers?.toFixed(1) ?? "-", speed];
      }),
    );

    const time = (name: string): number => timings.get(name)?.reported ?? Number.NaN;
    return CHARTED.map((name) => ({
      group: "Against wasmoon",
      label: CASES[name],
      speed: time(peerOf(name)) / time(name),
    }));
  },
};
