/** The values that each case of a `switch` takes, and the proof that every value is taken once. */
import type { CaseRange } from "../model/checked.ts";
import type { Type } from "../model/types.ts";
import { type Value, valueKey } from "../model/values.ts";
import type { Case, Node, NodeOf } from "../syntax/nodes.ts";
import type { Checker } from "./checker.ts";
import { coerce } from "./coercion.ts";
import { evaluate, evaluateAs } from "./expression.ts";
import { defined } from "./known.ts";
import { isInteger, quoted } from "./type-traits.ts";

export interface Arm {
  node: Case;
  ranges: CaseRange[];
  /** Of a subject that is no kind of integer, and so is known. */
  keys: string[];
}

export interface Arms {
  listed: Arm[];
  /** Takes what is left. */
  rest: Case | null;
  /** The values that no listed arm takes. Null if they cannot be listed. */
  remaining: CaseRange[] | null;
}

export function resolveArms(c: Checker, node: NodeOf<"Switch">, type: Type): Arms {
  const taken: (CaseRange & { at: number })[] = [];
  const keys = new Set<string>();
  const listed = node.cases
    .filter((arm) => arm.items.length > 0)
    .map((arm): Arm => {
      const result: Arm = { node: arm, ranges: [], keys: [] };
      for (const item of arm.items) {
        const from = itemValue(c, item.kind === "Range" ? item.from : item, type);
        if (typeof from === "bigint") {
          const range = { from, to: item.kind === "Range" ? rangeEnd(c, item, type, from) : from };
          result.ranges.push(range);
          taken.push({ ...range, at: item.start });
        } else {
          if (keys.has(valueKey(from))) c.fail("duplicate switch value", item.start);
          keys.add(valueKey(from));
          result.keys.push(valueKey(from));
        }
      }
      return result;
    });

  taken.sort((a, b) => (a.from < b.from ? -1 : Number(a.from > b.from)));
  for (const [index, range] of taken.entries()) {
    if (index > 0 && range.from <= taken[index - 1].to)
      c.fail("duplicate switch value", Math.max(range.at, taken[index - 1].at));
  }

  const rest = node.cases.find((arm) => arm.items.length === 0) ?? null;
  const all = domain(c, type);
  const arms = { listed, rest, remaining: all && subtract(all, taken) };
  c.at = node.start;
  checkCoverage(c, arms, type);
  return arms;
}

function itemValue(c: Checker, node: Node, type: Type): Value {
  // An error that an inferred set turns out not to hold is harmless, and finding out would check the callee now.
  const isLoose = type.kind === "error_set" && type.isInferred;
  const item = isLoose ? evaluate(c, node, null) : evaluateAs(c, node, type);
  const value = defined(c, item.type.kind === "error_set" ? item : coerce(c, item, type));
  return typeof value === "boolean" ? BigInt(value) : value;
}

function rangeEnd(c: Checker, node: NodeOf<"Range">, type: Type, from: bigint): bigint {
  if (!isInteger(type)) c.fail(`ranges not allowed when switching on type ${quoted(type)}`, node.start);
  const to = itemValue(c, node.to as Node, type) as bigint;
  return to >= from ? to : c.fail("range start value is greater than the end value", node.start);
}

/** Every value that has to be handled, in order. */
function domain(c: Checker, type: Type): CaseRange[] | null {
  const points = (values: bigint[]): CaseRange[] =>
    values.sort((a, b) => (a < b ? -1 : 1)).map((value) => ({ from: value, to: value }));
  if (type.kind === "int") return [{ from: type.min, to: type.max }];
  if (type.kind === "bool") return [{ from: 0n, to: 1n }];
  if (type.kind === "enum") return points(type.members().map(({ value }) => value));
  const names = type.kind === "error_set" ? type.errors() : null;
  return names && points([...names].map((name) => BigInt(c.compilation.errorCode(name))));
}

/** Both are in order. */
function subtract(all: CaseRange[], taken: CaseRange[]): CaseRange[] {
  const left: CaseRange[] = [];
  let next = 0;
  for (const { from, to } of all) {
    let start = from;
    for (; next < taken.length && taken[next].from <= to; next++) {
      if (taken[next].from > start) left.push({ from: start, to: taken[next].from - 1n });
      if (taken[next].to >= start) start = taken[next].to + 1n;
    }
    if (start <= to) left.push({ from: start, to });
  }
  return left;
}

function checkCoverage(c: Checker, { rest, remaining }: Arms, type: Type): void {
  const isOpen = type.kind === "enum" && type.isOpen;
  if (rest?.isUnnamed && !isOpen) c.fail("'_' prong only allowed when switching on non-exhaustive enums", rest.start);
  if (rest && !rest.isUnnamed) {
    if (remaining?.length === 0 && !isOpen && type.kind !== "error_set")
      c.fail("unreachable else prong; all cases already handled", rest.start);
    return;
  }

  if (!remaining) c.fail(`else prong required when switching on type ${quoted(type)}`);
  if (remaining.length > 0) c.fail(`switch must handle all possibilities; it lacks ${describe(c, type, remaining)}`);
  if (isOpen && !rest) c.fail("switch on non-exhaustive enum must include 'else' or '_' prong");
}

const MAX_LISTED = 5;

function describe(c: Checker, type: Type, missing: CaseRange[]): string {
  const names = missing.slice(0, MAX_LISTED).map(({ from, to }) => {
    if (type.kind === "enum") return `'.${type.members().find(({ value }) => value === from)?.name}'`;
    if (type.kind === "error_set") return `'error.${c.compilation.errorName(Number(from))}'`;
    if (type.kind === "bool") return from === to ? String(from === 1n) : "true and false";
    return from === to ? String(from) : `${from}...${to}`;
  });
  return names.join(", ") + (missing.length > MAX_LISTED ? " and more" : "");
}
