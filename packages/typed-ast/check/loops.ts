/** Loops. One that is inline, or runs at compile time, is unrolled here round by round. */
import type { Operand } from "../model/checked.ts";
import { NORETURN, type Type, USIZE, VOID } from "../model/types.ts";
import type { Node, NodeOf } from "../syntax/nodes.ts";
import { binary, compare, unary } from "./arithmetic.ts";
import { type Checker, isNever, NEVER, NOTHING, sizeConstant } from "./checker.ts";
import { bindCapture, test } from "./conditionals.ts";
import { withControl } from "./exits.ts";
import { expression, operandAs, place } from "./expression.ts";
import { sequenceOf } from "./indexing.ts";
import { type Join, join, leave, scoped, when } from "./joins.ts";
import { defined, failIf } from "./known.ts";
import { type Place, read, valuePlace } from "./places.ts";
import { load, store } from "./pointers.ts";
import { checkStatement, variable } from "./statements.ts";
import { isComptimeOnly, quoted } from "./type-traits.ts";

type Loop = NodeOf<"While"> | NodeOf<"For">;

export function whileLoop(c: Checker, node: NodeOf<"While">, expected: Type | null): Operand {
  const isUnrolled = node.isInline || c.isComptime;
  return join(c, expected, (exit) =>
    repeat(c, isUnrolled, () => {
      const { passes, onPass, onFail } = test(c, node);
      if (isUnrolled && passes.op !== "const") {
        c.fail(
          "unable to resolve comptime value: the condition of an inline loop must be comptime-known",
          node.condition.start,
        );
      }
      const finish = (): Operand => {
        onFail();
        return otherwise(c, node, exit);
      };
      if (isNever(when(c, unary(c, "not", passes), finish))) return NEVER;

      onPass();
      if (isNever(round(c, node, exit))) return NEVER;
      return node.step ? checkStatement(c, node.step) : NOTHING;
    }),
  );
}

/** `pass` is one round, and leaves the loop by itself. */
export function repeat(c: Checker, isUnrolled: boolean, pass: () => Operand): Operand {
  const { at } = c;
  if (!isUnrolled) {
    c.emit("loop", NORETURN, { body: [] }).body = c.branch(pass);
    return NEVER;
  }
  while (!isNever(scoped(c, pass))) {
    c.at = at;
    c.spend();
  }
  return NEVER;
}

function round(c: Checker, node: Loop, exit: Join): Operand {
  return join(c, VOID, (next) =>
    withControl(c, { kind: "loop", label: node.label, exit, next }, () => checkStatement(c, node.body)),
  );
}

function otherwise(c: Checker, node: Loop, exit: Join): Operand {
  c.at = node.start;
  const { alternative, label } = node;
  if (!alternative) return leave(c, exit, NOTHING);

  const result = (): Operand => expression(c, alternative, exit.expected);
  return leave(c, exit, label === null ? result() : withControl(c, { kind: "block", label, exit }, result));
}

interface Input {
  length: Operand | null;
  /** A range's first value. */
  from: Operand | null;
  at(index: Operand): Place;
}

export function forLoop(c: Checker, node: NodeOf<"For">, expected: Type | null): Operand {
  const isUnrolled = node.isInline || c.isComptime;
  if (node.captures.length !== node.sequences.length) c.fail("each input of a for loop needs one capture");
  const inputs = node.sequences.map((sequence, index) =>
    input(c, sequence, node.captures[index].byPointer, isUnrolled),
  );
  c.at = node.start;
  const length = commonLength(c, inputs);
  if (isUnrolled && length.op !== "const")
    c.fail("unable to resolve comptime value: the length of an inline loop must be comptime-known");

  // A lone range counts from its own start, which saves an addition and shows the optimiser the real bounds.
  const base = inputs.length === 1 && !isUnrolled ? inputs[0].from : null;
  const end = base ? (inputs[0] as Range).to : length;
  const counter = isUnrolled ? null : variable(c, "index", base ?? sizeConstant(0));
  let unrolled = 0;

  return join(c, expected, (exit) =>
    repeat(c, isUnrolled, () => {
      c.at = node.start;
      const index = counter ? load(c, counter) : sizeConstant(unrolled++);
      if (isNever(when(c, compare(c, "ge", index, end), () => otherwise(c, node, exit)))) return NEVER;

      for (const [position, capture] of node.captures.entries()) {
        if (capture.name !== "_") bindCapture(c, capture, base ? valuePlace(index) : inputs[position].at(index));
      }
      if (isNever(round(c, node, exit))) return NEVER;
      c.at = node.start;
      if (counter) store(c, counter, binary(c, "add_wrap", index, sizeConstant(1)));
      return NOTHING;
    }),
  );
}

type Range = Input & { to: Operand };

function input(c: Checker, node: Node, byPointer: boolean, isUnrolled: boolean): Input | Range {
  if (node.kind === "Range") {
    const from = operandAs(c, node.from, USIZE);
    const to = node.to && operandAs(c, node.to, USIZE);
    const isFromZero = from.op === "const" && from.value === 0n;
    c.at = node.start;
    const at = (index: Operand): Place => valuePlace(isFromZero ? index : binary(c, "add_wrap", from, index));
    return to ? { from, to, length: isFromZero ? to : binary(c, "sub", to, from), at } : { from, length: null, at };
  }

  const object = place(c, node);
  c.at = node.start;
  const isArray = object.type.kind === "array" || object.type.kind === "vector";
  if (byPointer && isArray)
    c.fail(`pointer capture of non pointer type ${quoted(object.type)}; consider using '&' here`);
  if (!["array", "vector", "pointer", "struct"].includes(object.type.kind))
    c.fail(`type ${quoted(object.type)} is not indexable and not a range`);

  const { element, length, at } = sequenceOf(
    c,
    isArray && object.place !== "memory" ? object : valuePlace(read(c, object)),
  );
  if (!isUnrolled && (!element || isComptimeOnly(c, element))) {
    c.fail(
      `values of type ${quoted(object.type)} must be comptime-known, but index value is runtime-known; use 'inline for'`,
    );
  }
  return { from: null, length, at };
}

function commonLength(c: Checker, inputs: Input[]): Operand {
  const lengths = inputs.flatMap(({ length }) => (length ? [length] : []));
  const length = lengths.find((candidate) => candidate.op === "const") ?? lengths[0] ?? c.fail("unbounded for loop");
  for (const other of lengths) {
    if (other === length) continue;
    if (other.op === "const" && defined(c, other) !== defined(c, length)) c.fail("non-matching for loop lengths");
    failIf(c, compare(c, "ne", other, length), "for loop over objects with non-equal lengths");
  }
  return length;
}
