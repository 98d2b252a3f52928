/** Copying and filling, and the atomic operations, which are plain ones where there is one thread. */
import {
  type BinaryOperator,
  type Checker,
  checking,
  type IntrinsicCall,
  type Node,
  type Operand,
  sizeOf,
  UNDEF,
  USIZE,
  VOID,
} from "../../../packages/typed-ast/index.ts";
import { argument, argumentAs, type Builtins, optionArgument, type Span, spanOf, typeArgument } from "./arguments.ts";
import { INTEGER, NUMBER, requireScalar } from "./classes.ts";

const {
  NOTHING,
  binary,
  bitCast,
  choose,
  compare,
  constant,
  defined,
  failIf,
  fitsInMemory,
  load,
  pointerType,
  pointsToKnown,
  quoted,
  retype,
  sizeConstant,
  splat,
  store,
  unary,
  variant,
} = checking;

const UPDATES: Record<string, BinaryOperator> = {
  Add: "add_wrap",
  Sub: "sub_wrap",
  And: "and",
  Nand: "and",
  Or: "or",
  Xor: "xor",
  Max: "max",
  Min: "min",
};

export const memory: Builtins = {
  memcpy(c: Checker, { args }) {
    const to = destination(c, args[0], "memcpy");
    const from = spanOf(c, argument(c, args[1]));
    const count = [to.length, from.length].find((length) => length?.op === "const") ?? to.length ?? from.length;
    if (!count) c.fail("unknown @memcpy length");
    if (!fitsInMemory(c, from.element, to.element)) {
      c.fail(`pointer element type ${quoted(from.element)} cannot coerce into element type ${quoted(to.element)}`);
    }
    if (to.length && from.length) {
      const areKnown = to.length.op === "const" && from.length.op === "const";
      const message = `${areKnown ? "non-matching @memcpy lengths" : "@memcpy arguments have non-equal lengths"}: {} and {}`;
      failIf(c, compare(c, "ne", to.length, from.length), message, [to.length, from.length]);
    }
    if ((count.op === "const" && count.value === 0n) || sizeOf(to.element) === 0) return NOTHING;

    if (pointsToKnown(to.start)) {
      const whole = c.types.pointer(c.types.array(Number(defined(c, count)), to.element));
      store(c, retype(c, to.start, whole), load(c, retype(c, from.start, whole)));
      return NOTHING;
    }
    if (!pointsToKnown(from.start)) checkApart(c, to, from, count);
    c.emit("copy", VOID, { to: to.start, from: from.start, count });
    return NOTHING;
  },

  memset(c: Checker, { args }) {
    const { start, length, element } = destination(c, args[0], "memset");
    const value = argumentAs(c, args[1], element);
    if (!length) c.fail("unknown @memset length");
    if ((length.op === "const" && length.value === 0n) || sizeOf(element) === 0) return NOTHING;

    if (pointsToKnown(start)) {
      const whole = c.types.array(Number(defined(c, length)), element);
      store(c, retype(c, start, c.types.pointer(whole)), splat(c, whole, value));
    } else if (value.op !== "const" || value.value !== UNDEF) {
      c.emit("fill", VOID, { to: start, value, count: length });
    }
    return NOTHING;
  },

  atomicLoad(c, { args }) {
    return load(c, atomicPointer(c, args, 1, true));
  },

  atomicStore(c, { args }) {
    const pointer = atomicPointer(c, args, 1, false);
    store(c, pointer, argumentAs(c, args[2], pointerType(pointer).pointee));
    return NOTHING;
  },

  atomicRmw(c, { args }) {
    const pointer = atomicPointer(c, args, 1, false);
    const name = optionArgument(c, args[2], "AtomicRmwOp");
    const operand = argumentAs(c, args[3], pointerType(pointer).pointee);
    const old = load(c, pointer);
    store(c, pointer, name === "Xchg" ? operand : update(c, name, old, operand));
    return old;
  },

  cmpxchgStrong: compareAndExchange,
  cmpxchgWeak: compareAndExchange,
};

function destination(c: Checker, node: Node, verb: string): Span {
  const span = spanOf(c, argument(c, node));
  if (pointerType(span.start).isConst) c.fail(`cannot ${verb} to constant pointer`, node.start);
  return span;
}

/** Two ranges of one size overlap when either starts less than that size after the other. */
function checkApart(c: Checker, to: Span, from: Span, count: Operand): void {
  const size = binary(c, "mul_wrap", count, sizeConstant(sizeOf(to.element)));
  const [a, b] = [bitCast(c, to.start, USIZE), bitCast(c, from.start, USIZE)];
  const distance = binary(c, "min", binary(c, "sub_wrap", a, b), binary(c, "sub_wrap", b, a));
  failIf(c, compare(c, "lt", distance, size), "@memcpy arguments alias");
}

/** The first two arguments. The last `orderCount` are checked and then mean nothing. */
function atomicPointer(c: Checker, args: Node[], orderCount: number, isConst: boolean): Operand {
  const pointer = argumentAs(c, args[1], c.types.pointer(typeArgument(c, args[0]), { isConst }));
  for (const order of args.slice(-orderCount)) optionArgument(c, order, "AtomicOrder");
  return pointer;
}

function update(c: Checker, name: string, old: Operand, operand: Operand): Operand {
  const operator = UPDATES[name];
  if (old.type.kind === "float" && (name === "Add" || name === "Sub")) {
    return binary(c, name === "Add" ? "add" : "sub", old, operand);
  }
  requireScalar(c, old.type, operator === "min" || operator === "max" ? NUMBER : INTEGER);
  const result = binary(c, operator, old, operand);
  return name === "Nand" ? unary(c, "not", result) : result;
}

function compareAndExchange(c: Checker, { args }: IntrinsicCall): Operand {
  const pointer = atomicPointer(c, args, 2, false);
  const type = pointerType(pointer).pointee;
  const wanted = argumentAs(c, args[2], type);
  const replacement = argumentAs(c, args[3], type);
  const old = load(c, pointer);

  const result = c.types.optional(type);
  const exchange = (): Operand => {
    store(c, pointer, replacement);
    return constant(result, null);
  };
  return choose(c, compare(c, "eq", old, wanted), result, exchange, () => variant(c, result, 0, old));
}
