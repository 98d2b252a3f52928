import type { Span } from "../../../packages/diagnostics/index.ts";
import type { Node, NodeOf } from "../../../packages/typed-ast/index.ts";
import { expression } from "./expressions.ts";
import { define, endOf, integer, intrinsic, nil, send, sequence, text, variable } from "./nodes.ts";
import type { Scopes } from "./scopes.ts";

const MAX_INTERPOLATION_NESTING = 8;
/** Wren reads a hexadecimal literal as a signed integer of 64 bits. */
const HEX_LIMIT = 1n << 63n;
const SMALLEST_NORMAL = 2 ** -1022;

/** How many operands the intrinsics `shortList` and `joinShort` take. */
const SHORT_LIST = 4;
const SHORT_JOIN = 5;

const SHORT_MAP = 32;
/** A batch's computed items are all live until its call. Its constants come from a table, and cost no code. */
const MAX_COMPUTED_IN_BATCH = 32;

const COLLECTION = " collection";

export function numberLiteral(s: Scopes, node: NodeOf<"FloatLiteral">): Node {
  const isHex = node.value.startsWith("0x");
  const digits = isHex ? `0x0${node.value.slice(2)}` : node.value;
  const value = Number(digits);
  const underflows = value < SMALLEST_NORMAL && /^[0.]*[1-9]/.test(digits);
  if (isHex ? BigInt(digits) >= HEX_LIMIT : value === Infinity || underflows) {
    s.error(node, `Number literal was too ${underflows ? "small" : "large"}.`);
  }
  return { ...node, value: String(value) };
}

export function negated(node: NodeOf<"FloatLiteral">): Node {
  return { ...node, value: node.value.startsWith("-") ? node.value.slice(1) : `-${node.value}` };
}

function padded(items: Node[], length: number, padding: () => Node): Node[] {
  return Array.from({ length }, (_, index) => items[index] ?? padding());
}

/** Calls of `hook` that give the collection all the items, in whole groups. */
function inBatches(hook: string, items: Node[], groupSize: number): Node[] {
  const calls: Node[] = [];
  let start = 0;
  let computed = 0;
  items.forEach((item, index) => {
    if (!item.kind.endsWith("Literal")) computed++;
    const end = index + 1;
    if (end < items.length && (computed < MAX_COMPUTED_IN_BATCH || end % groupSize !== 0)) return;

    calls.push(send(item, variable(item, COLLECTION), hook, items.slice(start, end), hook));
    start = end;
    computed = 0;
  });
  return calls;
}

export function listLiteral(at: Span, items: Node[]): Node {
  const count = integer(at, items.length);
  if (items.length <= SHORT_LIST) return intrinsic(at, "shortList", count, ...padded(items, SHORT_LIST, () => nil(at)));

  const appends = inBatches("appendAll", items, 1);
  return sequence(at, [define(at, COLLECTION, intrinsic(at, "newList", count)), ...appends], variable(at, COLLECTION));
}

export function mapLiteral(at: Span, entries: [key: Node, value: Node][]): Node {
  const puts =
    entries.length > SHORT_MAP
      ? inBatches("putAll", entries.flat(), 2)
      : entries.map(([key, value]) => intrinsic(endOf(value), "put", variable(key, COLLECTION), key, value));
  return sequence(at, [define(at, COLLECTION, intrinsic(at, "newMap")), ...puts], variable(at, COLLECTION));
}

/** All the expressions are evaluated before `toString` is called on any. */
export function interpolation(s: Scopes, node: NodeOf<"Interpolation">): Node {
  if (++s.interpolationDepth === MAX_INTERPOLATION_NESTING + 1) {
    s.error(node, `Interpolation may only nest ${MAX_INTERPOLATION_NESTING} levels deep.`);
  }
  const at = endOf(node);
  const steps: Node[] = [];
  const parts = node.parts.map((part, index) => {
    if (part.kind === "StringLiteral") return part;

    steps.push(define(part, ` part ${index}`, expression(s, part)));
    return send(at, variable(at, ` part ${index}`), "toString", []);
  });
  s.interpolationDepth--;

  const joined =
    parts.length <= SHORT_JOIN
      ? intrinsic(at, "joinShort", ...padded(parts, SHORT_JOIN, () => text(at, "")))
      : intrinsic(at, "join", listLiteral(at, parts), text(at, ""));
  return sequence(node, steps, joined);
}
