/**
 * Literals, one at a time and in bulk. A long run of them among a call's arguments is kept as a table, which a loop
 * copies, so a language that passes the items of a collection to a hook pays no code for each.
 */
import { floatValue, integerValue, type Node, type NodeOf } from "../../../typed-ast/index.ts";
import type { Value } from "../../ir.ts";
import {
  ABSENT,
  DIRECT_ARGUMENTS,
  FALSE,
  FLOAT_OFFSET,
  Kind,
  NIL,
  SMALL_INT_LIMIT,
  TRUE,
  VALUE_SIZE,
} from "../layout.ts";
import type { Emitter } from "./emitter.ts";
import { valuesAddress } from "./transfer.ts";

export type Literal =
  | NodeOf<"NullLiteral">
  | NodeOf<"BoolLiteral">
  | NodeOf<"IntLiteral">
  | NodeOf<"FloatLiteral">
  | NodeOf<"StringLiteral">;

/** Arguments from index `from` up to `to`. */
export interface Run {
  from: number;
  to: number;
}

/** Below this, a store for each is about as small as the loop, and the specialiser can see the values. */
const MIN_RUN = 16;
const CANONICAL_NAN = 0x7ff8_0000_0000_0000n;
const floatBits = new DataView(new ArrayBuffer(VALUE_SIZE));

export function isLiteral(node: Node): node is Literal {
  const { kind } = node;
  return (
    kind === "StringLiteral" ||
    kind === "IntLiteral" ||
    kind === "FloatLiteral" ||
    kind === "BoolLiteral" ||
    kind === "NullLiteral"
  );
}

/** The value's bits, or for one that lives on the heap, the offset of its constant in the linkage. */
function encode({ linkage }: Emitter, node: Literal): bigint | number {
  switch (node.kind) {
    case "NullLiteral":
      return NIL;
    case "BoolLiteral":
      return node.value ? TRUE : FALSE;
    case "StringLiteral":
      return linkage.string(node.value);
    case "IntLiteral": {
      const value = integerValue(node.value);
      return value >= -SMALL_INT_LIMIT && value < SMALL_INT_LIMIT ? value : linkage.integer(value);
    }
    case "FloatLiteral": {
      const value = floatValue(node.value);
      floatBits.setFloat64(0, value);
      return (Number.isNaN(value) ? CANONICAL_NAN : floatBits.getBigUint64(0)) + FLOAT_OFFSET;
    }
  }
}

export function lowerLiteral(e: Emitter, node: Literal): Value {
  if (node.kind === "NullLiteral") return e.nil;
  const encoded = encode(e, node);
  return typeof encoded === "bigint" ? e.i64(encoded) : e.loadFixed("i64.load", e.linkageAddress, encoded);
}

export function findRuns(args: readonly Node[]): Run[] {
  const runs: Run[] = [];
  for (let from = DIRECT_ARGUMENTS; from + MIN_RUN <= args.length; ) {
    let to = from;
    while (to < args.length && isLiteral(args[to])) to++;
    if (to - from >= MIN_RUN) runs.push({ from, to });
    from = to + 1;
  }
  return runs;
}

/**
 * Puts a run into `State.values`, which must have room. In the table, `absent` with an offset stands for a constant.
 * The loop has no poll, which could overwrite the arguments, and the length of the source bounds it.
 */
export function storeRun(e: Emitter, args: readonly Node[], { from, to }: Run): void {
  const entries = new DataView(new ArrayBuffer((to - from) * VALUE_SIZE));
  for (let at = from; at < to; at++) {
    const encoded = encode(e, args[at] as Literal);
    entries.setBigInt64(
      (at - from) * VALUE_SIZE,
      typeof encoded === "bigint" ? encoded : ABSENT + BigInt(encoded),
      true,
    );
  }
  const table = e.table(new Uint8Array(entries.buffer));
  const destination = valuesAddress(e);

  e.repeat(entries.byteLength, VALUE_SIZE, (offset) => {
    const entry = e.load("i64.load", e.compute("i32.add", table, offset));
    const isConstant = e.is(Kind.absent, entry);
    const place = e.compute("i32.add", e.linkageAddress, e.select(isConstant, e.payload(entry), e.i32(0)));
    const value = e.select(isConstant, e.load("i64.load", place), entry);
    e.store("i64.store", e.compute("i32.add", destination, offset), value, from * VALUE_SIZE);
  });
}
