import type { Operand } from "../model/checked.ts";
import { type EnumType, NORETURN, U8, USIZE } from "../model/types.ts";
import { address, type Cell, type Value } from "../model/values.ts";
import { type Checker, constant, NEVER } from "./checker.ts";
import { convert } from "./conversions.ts";
import { join, leave } from "./joins.ts";
import { defined, failHere } from "./known.ts";
import { cellPointer, elementPointer, load, retype } from "./pointers.ts";
import { memberName, quoted } from "./type-traits.ts";

const tables = new WeakMap<EnumType, Cell>();

/** The name of an enum's value, as a `[:0]const u8`. */
export function tagName(c: Checker, tag: Operand): Operand {
  const type = tag.type as EnumType;
  const text = c.types.pointer(U8, { size: "slice", isConst: true, sentinel: { value: 0n } });
  const slice = (name: string): Value => [address(c.compilation.stringCell(name)), BigInt(name.length)];

  if (tag.op === "const") {
    const value = defined(c, tag) as bigint;
    return constant(
      text,
      slice(memberName(type, value) ?? c.fail(`no field with value '${value}' in enum ${quoted(type)}`)),
    );
  }

  const members = type.members();
  if (!type.isOpen && members.every(({ value }, index) => value === BigInt(index))) {
    const table =
      tables.get(type) ??
      c.compilation.constantCell(
        c.types.array(members.length, text),
        members.map(({ name }) => slice(name)),
      );
    tables.set(type, table);
    const index = convert(c, "truncate", retype(c, tag, type.backing()), USIZE);
    return load(c, elementPointer(c, cellPointer(c, table), index, text));
  }

  return join(c, text, (exit) => {
    const cases = members.map(({ name, value }) => ({
      ranges: [{ from: value, to: value }],
      body: c.branch(() => leave(c, exit, constant(text, slice(name)))),
    }));
    c.emit("switch", NORETURN, { value: tag, cases, otherwise: c.branch(() => failHere(c, "invalid enum value")) });
    return NEVER;
  });
}
