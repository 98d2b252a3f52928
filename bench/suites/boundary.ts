import { node, race } from "../measure.ts";
import { printTable } from "../report.ts";
import type { Suite } from "../suite.ts";

const CASES: Record<string, string> = {
  "host-to-guest": "JavaScript to Zig, getFunction",
  "host-to-guest-by-name": "JavaScript to Zig, call by name",
  "host-to-guest-string": "JavaScript to Zig, a 12-byte string",
  "guest-to-host": "Zig to JavaScript",
  "guest-to-guest": "Zig to calc",
};

export const boundary: Suite = {
  name: "boundary",
  cases: () => Object.keys(CASES),

  run(cases, { rounds }) {
    const contenders = cases.map((name) => ({ name, command: node("bench/drivers/boundary.js", name), expected: "" }));
    const timings = race("boundary", contenders, rounds);

    printTable(
      "The cost of a call, once warm.",
      ["", "ns"],
      cases.map((name) => [CASES[name], timings.get(name)?.reported?.toFixed(1) ?? "-"]),
    );
  },
};
