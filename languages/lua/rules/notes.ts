/** What errors call an operand, as in `attempt to index a nil value (field 'x')`. */
import type { Node } from "../../../packages/typed-ast/index.ts";
import { ENV } from "./scopes.ts";

export type ScopeOf = (name: string) => "local" | "capture" | "module";

const SEPARATOR = "\x01";

/** Lua names an integer key only if it fits an instruction. */
const SMALL_INDEX = /^(?:1?\d?\d|2[0-4]\d|25[0-5])$/;

/** The name of a temporary whose value errors describe so. Other temporaries have their names in parentheses. */
export function temporaryFor(description: string): string {
  return ` ${description}`;
}

export function describe(node: Node, scopeOf: ScopeOf): string {
  switch (node.kind) {
    case "Variable":
      if (node.name[0] === " ") return node.name.slice(1);
      if (node.name[0] === "(") return "";
      return `${scopeOf(node.name) === "local" ? "local" : "upvalue"} '${node.name}'`;
    case "StringLiteral":
      return `constant '${printable(node.value)}'`;
    case "FieldAccess":
      return `${memberKind(node.object)} '${printable(node.field)}'`;
    case "Index": {
      const { object, index } = node;
      if (index.kind === "StringLiteral") return `${memberKind(object)} '${printable(index.value)}'`;
      if (index.kind === "IntLiteral" && SMALL_INDEX.test(index.value)) return "field 'integer index'";
      return `${memberKind(object)} '?'`;
    }
    default:
      return "";
  }
}

function memberKind(object: Node): string {
  if (object.kind !== "Variable") return "field";
  return object.name === ENV ? "global" : object.name[0] === " " ? "method" : "field";
}

/** Up to the first byte that would end a note or a part of one. */
function printable(bytes: string): string {
  return bytes.split("\0", 1)[0].split(SEPARATOR, 1)[0];
}

export function note(node: Node, scopeOf: ScopeOf): string | undefined {
  const parts = operandsOf(node).map((operand) => describe(operand, scopeOf));
  return parts.some((part) => part !== "") ? parts.join(SEPARATOR) : undefined;
}

function operandsOf(node: Node): Node[] {
  switch (node.kind) {
    case "Binary":
      return [node.left, node.right];
    case "Unary":
      return [node.operand];
    case "FieldAccess":
    case "Index":
      return [node.object];
    case "Call":
      return [node.callee];
    case "Operation":
      return node.name === "define_all" ? [node.args[0]] : [];
    case "MethodCall":
      return node.hook === "concat" ? [node.receiver, ...node.args] : [];
    default:
      return [];
  }
}
