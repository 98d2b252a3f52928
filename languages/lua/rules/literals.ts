import { MAX_INTERNED_LENGTH } from "../../../packages/hir/index.ts";
import { build, type Node, type NodeOf } from "../../../packages/typed-ast/index.ts";

const MAX_INTEGER = 2n ** 63n - 1n;
/** Fewer decimal digits than this always fit. */
const MAX_INTEGER_DIGITS = 19;

export function isLiteral({ kind }: Node): boolean {
  return isNumeral(kind) || kind === "StringLiteral" || kind === "BoolLiteral" || kind === "NullLiteral";
}

function isNumeral(kind: Node["kind"]): boolean {
  return kind === "IntLiteral" || kind === "FloatLiteral";
}

/** Whether a string can be the key of a site, and name a slot. */
export function isName(bytes: string): boolean {
  return bytes.length > 0 && bytes.length <= MAX_INTERNED_LENGTH && !bytes.includes("\0");
}

/** A decimal integer that is too large is a float, where a hexadecimal one wraps. */
export function integerLiteral(node: NodeOf<"IntLiteral">): Node {
  const { value } = node;
  const overflows = value.length >= MAX_INTEGER_DIGITS && !/x/i.test(value) && BigInt(value) > MAX_INTEGER;
  return overflows ? { ...node, kind: "FloatLiteral" } : node;
}

/** Null unless the operand is a numeral. */
export function negated(operand: Node): Node | null {
  if (operand.kind !== "IntLiteral" && operand.kind !== "FloatLiteral") return null;

  const { value } = operand;
  return { ...operand, value: value[0] === "-" ? value.slice(1) : `-${value}` };
}

/** Long strings are not interned, so a chunk keeps one that it repeats in a variable, to have a single copy. */
export class LongStrings {
  readonly #uses = new Map<string, NodeOf<"StringLiteral">[]>();

  note(node: NodeOf<"StringLiteral">): Node {
    if (node.value.length <= MAX_INTERNED_LENGTH) return node;

    const uses = this.#uses.get(node.value);
    if (uses) uses.push(node);
    else this.#uses.set(node.value, [node]);
    return node;
  }

  /** Turns the repeated literals into variables, and gives the statements that set those. */
  share(): Node[] {
    const repeated = [...this.#uses].filter(([, uses]) => uses.length > 1);

    return repeated.map(([value, uses], index) => {
      const name = `(string ${index})`;
      const [first] = uses;
      const definition = build.assign(first, build.variable(first, name), build.string(first, value));
      for (const use of uses) Object.assign(use, { kind: "Variable", name });
      return definition;
    });
  }
}
