/** A method is known by its signature: its name and the shape of its arguments, such as `insert(_,_)` or `[_]=(_)`. */
import type { Span } from "../../../packages/diagnostics/index.ts";
import type { Scopes } from "./scopes.ts";

const MAX_PARAMETERS = 16;
const MAX_METHOD_NAME = 64;

export const SUBSCRIPT = "[]";

export function checkArity(s: Scopes, items: readonly Span[]): void {
  if (items.length <= MAX_PARAMETERS) return;
  s.error(items[MAX_PARAMETERS], `Methods cannot have more than ${MAX_PARAMETERS} parameters.`);
}

function blanks(count: number): string {
  return "_,".repeat(count).slice(0, -1);
}

/** `form` is that of a `Method` node. `items` are its parameters or arguments, a setter's value among them. */
export function signatureOf(s: Scopes, at: Span, name: string, form: string, items: readonly Span[]): string {
  if (name.length > MAX_METHOD_NAME) s.error(at, `Method names cannot be longer than ${MAX_METHOD_NAME} characters.`);
  checkArity(s, items);

  const count = items.length;
  if (name === SUBSCRIPT) return form === "setter" ? `[${blanks(count - 1)}]=(_)` : `[${blanks(count)}]`;
  if (form === "getter") return name;
  if (form === "setter") return `${name}=(_)`;
  return `${form === "constructor" ? "init " : ""}${name}(${blanks(count)})`;
}
