/** Table constructors. A table is made with its final shape and array, and each step that fills it gives it back. */
import { build, type Node, type NodeOf } from "../../../packages/typed-ast/index.ts";
import { allValues, expression, givesSeveral } from "./expressions.ts";
import { isLiteral, isName } from "./literals.ts";
import type { Scopes } from "./scopes.ts";

/** Within `Table.max_named_slots`, with room to add more. */
const MAX_SLOTS = 100;
/** Up to this many items are stored one by one, which the specialiser sees through. */
const MAX_SINGLE_ITEMS = 16;
/** The computed values of a batch are all live at once. Literals cost nothing. */
const MAX_COMPUTED_IN_BATCH = 32;
/** Lua stores items this many at a time, after the keys among them, so that an item wins over a key of its index. */
const ITEMS_PER_GROUP = 50;

function nameOf(item: Node): string | null {
  if (item.kind === "FieldInit") return item.name;
  return item.kind === "MapEntry" && item.key.kind === "StringLiteral" ? item.key.value : null;
}

function isKeyed(item: Node): item is NodeOf<"FieldInit"> | NodeOf<"MapEntry"> {
  return item.kind === "FieldInit" || item.kind === "MapEntry";
}

/** The names before the first key that needs a general store, since that may change how the table is laid out. */
function leadingNames(items: readonly Node[]): string[] {
  const names = new Set<string>();
  for (const item of items) {
    if (!isKeyed(item)) continue;

    const name = nameOf(item);
    if (name === null || !isName(name) || names.has(name) || names.size === MAX_SLOTS) break;
    names.add(name);
  }
  return [...names];
}

export function construct(s: Scopes, node: NodeOf<"Construct">): Node {
  const { items } = node;
  const names = leadingNames(items);
  const last = items.at(-1);
  const spread = last !== undefined && givesSeveral(last) ? last : null;
  const itemCount = items.filter((item) => !isKeyed(item) && item !== spread).length;

  const key = names.length > 0 ? names.join("\0") : null;
  let table: Node = build.operation(node, "new_table", key, [build.integer(node, itemCount)]);
  let keyCount = 0;
  let nextIndex = 1;
  let batch: Node[] = [];
  let computedInBatch = 0;

  const flush = (): void => {
    if (batch.length === 0) return;

    const args = [build.integer(node, nextIndex), ...batch];
    table = {
      kind: "MethodCall",
      start: node.start,
      end: node.end,
      hook: "init_items",
      receiver: table,
      name: "",
      args,
    };
    nextIndex += batch.length;
    batch = [];
    computedInBatch = 0;
  };

  for (const item of items) {
    if (isKeyed(item)) {
      flush();
      const name = nameOf(item);
      if (keyCount < names.length) {
        table = build.intrinsic(item, "initSlot", [
          table,
          build.integer(item, keyCount),
          expression(s, item.value, name),
        ]);
      } else {
        const index = item.kind === "MapEntry" ? expression(s, item.key) : build.string(item, item.name);
        const at = { start: item.end - 1, end: item.end };
        const operands: Node[] = [table, index, expression(s, item.value, name)];
        const pending = name === null ? (nextIndex - 1) % ITEMS_PER_GROUP : 0;
        const group = [build.integer(item, nextIndex - pending), build.integer(item, nextIndex)];
        table =
          pending === 0
            ? build.operation(at, "init_index", null, operands)
            : build.intrinsic(at, "initIndexOutside", [...operands, ...group]);
      }
      keyCount++;
    } else if (item === spread) {
      batch.push(allValues(s, item));
    } else if (itemCount <= MAX_SINGLE_ITEMS && keyCount <= names.length) {
      table = build.intrinsic(item, "initItem", [table, build.integer(item, nextIndex++), expression(s, item)]);
    } else {
      const value = expression(s, item);
      batch.push(value);
      if (!isLiteral(value) && ++computedInBatch === MAX_COMPUTED_IN_BATCH) flush();
    }
  }

  flush();
  return table;
}
