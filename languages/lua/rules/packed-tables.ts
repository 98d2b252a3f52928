/**
 * A constructor that holds only literals, at any depth, becomes a string that native/packed_tables.zig reads. A file of
 * data then costs no code. Each value is a tag and what follows it, and numbers are little-endian:
 *
 *     integer, float   8 bytes
 *     string           a length of 4 bytes, and the bytes
 *     table            the counts of its items and of its fields, of 4 bytes each; the items; each key and its value
 */
import { build, floatValue, integerValue, type Node, type NodeOf } from "../../../packages/typed-ast/index.ts";
import { integerLiteral, negated } from "./literals.ts";
import type { Scopes } from "./scopes.ts";

const Tag = { nil: "\0", false: "\x01", true: "\x02", integer: "\x03", float: "\x04", string: "\x05", table: "\x06" };

/** In characters of source. Code makes a table faster, so one that may be made often has to be far larger. */
const MIN_LENGTH_RUN_ONCE = 32;
const MIN_LENGTH = 16_384;

const scratch = new DataView(new ArrayBuffer(8));

/** Null if the table is better made by code, or has to be. */
export function packedTable(s: Scopes, node: NodeOf<"Construct">): Node | null {
  const runsOnce = s.fn.depth === 1 && s.fn.loopDepth === 0;
  if (node.end - node.start < (runsOnce ? MIN_LENGTH_RUN_ONCE : MIN_LENGTH)) return null;

  const parts: string[] = [];
  return packTable(node, parts) ? build.intrinsic(node, "unpackTable", [build.string(node, parts.join(""))]) : null;
}

function packTable({ items: all }: NodeOf<"Construct">, parts: string[]): boolean {
  const items = all.filter(({ kind }) => kind !== "FieldInit" && kind !== "MapEntry");
  parts.push(Tag.table + word(items.length) + word(all.length - items.length));
  if (!items.every((item) => pack(item, parts))) return false;

  for (const field of all) {
    if (field.kind === "FieldInit") packString(field.name, parts);
    else if (field.kind !== "MapEntry") continue;
    else if (!isPlainKey(field.key, items.length) || !pack(field.key, parts)) return false;

    if (!pack(field.value, parts)) return false;
  }
  return true;
}

/** One that can neither fail nor meet an item. */
function isPlainKey(key: Node, itemCount: number): boolean {
  if (key.kind !== "IntLiteral") return key.kind === "StringLiteral";

  const index = integerValue(key.value);
  return integerLiteral(key) === key && (index < 1n || index > itemCount);
}

function pack(node: Node, parts: string[]): boolean {
  switch (node.kind) {
    case "NullLiteral":
      parts.push(Tag.nil);
      return true;
    case "BoolLiteral":
      parts.push(node.value ? Tag.true : Tag.false);
      return true;
    case "StringLiteral":
      packString(node.value, parts);
      return true;
    case "Construct":
      return packTable(node, parts);
    case "Unary":
      return node.op === "-" && packNumber(negated(numeral(node.operand)), parts);
    default:
      return packNumber(numeral(node), parts);
  }
}

function numeral(node: Node): Node {
  return node.kind === "IntLiteral" ? integerLiteral(node) : node;
}

function packNumber(node: Node | null, parts: string[]): boolean {
  if (node?.kind === "IntLiteral") scratch.setBigInt64(0, integerValue(node.value), true);
  else if (node?.kind === "FloatLiteral") scratch.setFloat64(0, floatValue(node.value), true);
  else return false;

  const tag = node.kind === "IntLiteral" ? Tag.integer : Tag.float;
  parts.push(tag + word(scratch.getInt32(0, true)) + word(scratch.getInt32(4, true)));
  return true;
}

function packString(bytes: string, parts: string[]): void {
  parts.push(Tag.string + word(bytes.length), bytes);
}

function word(value: number): string {
  return String.fromCharCode(value & 0xff, (value >> 8) & 0xff, (value >> 16) & 0xff, value >>> 24);
}
