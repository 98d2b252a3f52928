import type { CaseRange, Operand, StepFields } from "../model/checked.ts";
import { type EnumType, NORETURN, type Type, VOID } from "../model/types.ts";
import { valueKey } from "../model/values.ts";
import type { Case, NodeOf } from "../syntax/nodes.ts";
import { type Checker, constant, NEVER, NOTHING } from "./checker.ts";
import { coerce } from "./coercion.ts";
import { bindCapture } from "./conditionals.ts";
import { withControl } from "./exits.ts";
import { expression, operand, operandAs, place } from "./expression.ts";
import { placeholder } from "./functions.ts";
import { type Join, join, leave, scoped } from "./joins.ts";
import { defined, failHere } from "./known.ts";
import { repeat } from "./loops.ts";
import { payloadPlace } from "./members.ts";
import { peerType } from "./peers.ts";
import { addressOf, discriminantAt, memoryPlace, type Place, read, valuePlace } from "./places.ts";
import { load, retype, store } from "./pointers.ts";
import { variable } from "./statements.ts";
import { type Arms, resolveArms } from "./switch-cases.ts";
import { fieldIndex, memberName, quoted } from "./type-traits.ts";

const SWITCHABLE = new Set([
  "int",
  "comptime_int",
  "bool",
  "enum",
  "error_set",
  "type",
  "enum_literal",
  "void",
  "function",
  "pointer",
]);

/** The subject, and the value that picks a case: a union's tag, and otherwise the subject itself. */
interface Subject {
  whole: Place;
  key: Operand;
}

export function switchExpression(c: Checker, node: NodeOf<"Switch">, expected: Type | null): Operand {
  return join(c, expected, (exit) => switchInto(c, node, exit));
}

/** Its cases leave by `exit`, where their values meet those of the construct around it. */
export function switchInto(c: Checker, node: NodeOf<"Switch">, exit: Join): Operand {
  const byPointer = node.cases.some((arm) => arm.capture?.byPointer);
  const first = byPointer ? place(c, node.subject) : valuePlace(operand(c, node.subject, null));
  const { type } = first;
  c.at = node.subject.start;
  const text = node.cases.flatMap((arm) => arm.items).find((item) => item.kind === "StringLiteral");
  if (text) c.fail("cannot switch on strings", text.start);
  if (type.kind === "union" && !type.isTagged) c.fail("switch on union with no attached enum");
  if (type.kind !== "union" && (!SWITCHABLE.has(type.kind) || (type.kind === "pointer" && type.size === "slice"))) {
    c.fail(`switch on type ${quoted(type)}`);
  }

  const arms = resolveArms(c, node, type.kind === "union" ? (type.tag() as EnumType) : type);
  const { label } = node;
  if (label === null) return dispatch(c, arms, first, exit);

  // Captures by pointer must reach the original, so then it is the subject's address that goes round.
  let current = byPointer ? addressOf(c, first) : read(c, first);
  const subject = current.type;
  const state = c.isComptime ? null : variable(c, label, current);
  return repeat(c, state === null, () =>
    join(c, VOID, (again) => {
      const enter = (next: Operand): Operand => {
        if (state) store(c, state, next);
        else current = next;
        return leave(c, again, NOTHING);
      };
      const whole = (byPointer ? memoryPlace : valuePlace)(state ? load(c, state) : current);
      return withControl(c, { kind: "switch", label, exit, subject, byPointer, enter }, () =>
        leave(c, exit, dispatch(c, arms, whole, exit)),
      );
    }),
  );
}

function dispatch(c: Checker, arms: Arms, whole: Place, exit: Join): Operand {
  const key = whole.type.kind === "union" ? discriminantAt(c, whole) : read(c, whole);
  const { listed, rest, remaining } = arms;

  if (key.op === "const") {
    const known = defined(c, key);
    const value = typeof known === "boolean" ? BigInt(known) : known;
    const found = listed.find(({ ranges, keys }) =>
      typeof value === "bigint"
        ? ranges.some(({ from, to }) => from <= value && value <= to)
        : keys.includes(valueKey(value)),
    );
    return scoped(c, () => arm(c, found?.node ?? (rest as Case), { whole, key }, found ? found.ranges : null, exit));
  }
  if (listed.some(({ keys }) => keys.length > 0))
    c.fail(`a switch on ${quoted(key.type)} needs a comptime-known operand`);

  const step = c.emit("switch", NORETURN, { value: key, cases: [], otherwise: [] });
  const add = (node: Case, ranges: CaseRange[]): void => {
    const groups = node.isInline ? eachValue(c, ranges).map((range) => [range]) : [ranges];
    for (const group of groups) {
      const subject = { whole, key: node.isInline ? keyConstant(key.type, group[0].from) : key };
      const body = c.branch(() => leave(c, exit, arm(c, node, subject, node === rest ? null : group, exit)));
      (step as StepFields<"switch">).cases.push({ ranges: group, body });
    }
  };

  for (const { node, ranges } of listed) add(node, ranges);
  if (rest?.isInline)
    add(rest, remaining ?? c.fail(`cannot enumerate values of type ${quoted(key.type)} for 'inline else'`, rest.start));
  const isDead =
    !rest || rest.isInline || (key.type.kind === "error_set" && remaining?.length === 0 && !key.type.isInferred);
  step.otherwise = c.branch(() => {
    c.at = step.at;
    if (isDead) return failHere(c, "switch on corrupt value");
    return leave(c, exit, arm(c, rest, { whole, key: narrowed(c, key, rest, remaining) }, null, exit));
  });
  return NEVER;
}

function eachValue(c: Checker, ranges: CaseRange[]): CaseRange[] {
  const values: CaseRange[] = [];
  for (const { from, to } of ranges) {
    for (let value = from; value <= to; value++) {
      c.spend();
      values.push({ from: value, to: value });
    }
  }
  return values;
}

function keyConstant(type: Type, value: bigint): Operand {
  return constant(type, type.kind === "bool" ? value === 1n : value);
}

/** A captured error has the type of just those that reach its case. */
function narrowed(c: Checker, key: Operand, node: Case, ranges: CaseRange[] | null): Operand {
  if (key.type.kind !== "error_set" || !ranges || !node.capture) return key;
  return retype(c, key, c.types.errorSet(ranges.map(({ from }) => c.compilation.errorName(Number(from)) as string)));
}

/** `ranges` is null in the case that takes the rest. */
function arm(c: Checker, node: Case, subject: Subject, ranges: CaseRange[] | null, exit: Join): Operand {
  c.at = node.start;
  if (ranges && cannotBeActive(subject, ranges)) return failHere(c, "switch on corrupt value");
  if (node.capture) bindCapture(c, node.capture, captured(c, node, subject, ranges));
  if (node.tagCapture) c.bind(node.tagCapture.name, valuePlace(subject.key));
  return exit.expected ? operandAs(c, node.body, exit.expected) : expression(c, node.body, null);
}

/** A field of type `noreturn` is how generic code leaves a field out, so its case is not checked. */
function cannotBeActive({ whole: { type } }: Subject, ranges: CaseRange[]): boolean {
  if (type.kind !== "union") return false;
  const absent = type.fields().filter((field) => field.type === NORETURN);
  return ranges.every(({ from }) => absent.some(({ name }) => name === memberName(type.tag() as EnumType, from)));
}

function captured(c: Checker, node: Case, { whole, key }: Subject, ranges: CaseRange[] | null): Place {
  const { type } = whole;
  if (type.kind !== "union") return node.capture?.byPointer ? whole : valuePlace(narrowed(c, key, node, ranges));
  if (!ranges && !node.isInline) return whole;

  const tags = key.op === "const" ? [key.value as bigint] : (ranges as CaseRange[]).map(({ from }) => from);
  const indexes = tags.map((tag) => fieldIndex(type, memberName(type.tag() as EnumType, tag) as string));
  const types = indexes.map((index) => type.fields()[index].type);
  if (types.every((other) => other === types[0])) return payloadPlace(c, whole, indexes[0]);

  const common = peerType(
    c,
    types.map((other) => placeholder(c, other)),
  );
  return valuePlace(
    join(c, common, (exit) => {
      const bodies = indexes.map((index) =>
        c.branch(() => leave(c, exit, coerce(c, read(c, payloadPlace(c, whole, index)), common))),
      );
      const cases = bodies
        .slice(1)
        .map((body, index) => ({ ranges: [{ from: tags[index + 1], to: tags[index + 1] }], body }));
      c.emit("switch", NORETURN, { value: key, cases, otherwise: bodies[0] });
      return NEVER;
    }),
  );
}
