import {
  Dominators,
  type HirFunction,
  type HirModule,
  optimize,
  parseModule,
  printFunction,
  verify,
} from "../index.ts";
import { formSelects } from "../passes/form-selects.ts";
import { flattenLoops, peelLoops, unrollLoops } from "../passes/loops/duplicate.ts";
import { hoistInvariants } from "../passes/loops/hoist.ts";
import { rotateLoops } from "../passes/loops/rotate.ts";
import { splitSlots } from "../passes/memory/split-slots.ts";
import { placePolls } from "../passes/place-polls.ts";
import type { Program } from "../passes/program.ts";
import { removeChecks } from "../passes/ranges/remove-checks.ts";
import { simplifyCfg } from "../passes/simplify-cfg.ts";
import { threadJumps } from "../passes/thread-jumps.ts";
import { numberValues } from "../passes/values/number-values.ts";
import { tidy } from "../ssa/tidy.ts";

type Pass = (fn: HirFunction, program: Program) => unknown;

/** By the name of a file in `passes/`, what runs on its cases. A pass that copies code is followed by the clean-up. */
const PASSES: Record<string, Pass[]> = {
  "flatten-loops": [flattenLoops, numberValues, simplifyCfg, placePolls],
  "form-selects": [formSelects, simplifyCfg],
  "hoist-invariants": [hoistInvariants],
  "number-values": [numberValues],
  optimize: [(fn, program) => Object.assign(fn, optimize(fn, { ...program, tier: "optimized" }).function)],
  "peel-loops": [peelLoops, numberValues, simplifyCfg],
  "place-polls": [placePolls],
  "remove-checks": [removeChecks],
  "rotate-loops": [rotateLoops, numberValues, simplifyCfg],
  "simplify-cfg": [numberValues, simplifyCfg],
  "split-slots": [splitSlots, numberValues],
  "thread-jumps": [threadJumps, numberValues, simplifyCfg],
  tidy: [],
  "unroll-loops": [unrollLoops, numberValues, simplifyCfg, placePolls],
};

export function programOf(module: HirModule): Program {
  return {
    callee: (symbol) => module.functions.find((fn) => fn.symbol === symbol),
    data: (symbol) => module.data.find((data) => data.symbol === symbol),
  };
}

/** The text of the module's first function after the passes. */
export function runPasses(name: string, text: string): string {
  const module = parseModule(text);
  const [fn] = module.functions;
  tidy(fn);

  const isReducible = new Dominators(fn).isReducible();
  for (const pass of PASSES[name]) {
    pass(fn, programOf(module));
    if (isReducible) verify(fn);
  }
  return printFunction(fn);
}
