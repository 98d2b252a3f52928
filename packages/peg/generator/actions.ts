/** Turns an action into a JavaScript expression. A grammar's own text reaches the output only through `quote`. */
import { fieldsOf, type NodeField, propertyOf } from "../analysis/node-fields.ts";
import type { Action, ActionOf } from "../zpeg/format.ts";

/** JavaScript expressions for what an action can see. */
export interface Match {
  start: string;
  end: string;
  values: ReadonlyMap<string, string>;
}

export function quote(value: string | number | boolean | null): string {
  return JSON.stringify(value);
}

export function emitAction(action: Action, match: Match): string {
  switch (action.kind) {
    case "constant":
      return typeof action.value === "number" ? `(${quote(action.value)})` : quote(action.value);
    case "binding":
      return match.values.get(action.name) ?? `text.slice(${match.start},${match.end})`;
    case "list":
      return `[${action.items.map((item) => emitAction(item, match))}]`;
    case "node":
      return emitNode(action, match);
    case "apply":
      return emitApply(action, match);
    case "if": {
      const consequent = emitAction(action.consequent, match);
      return `(${emitFlag(action.condition, match)}?${consequent}:${emitAction(action.alternative, match)})`;
    }
  }
}

/** Everything is true but `false` and a missing value. */
function emitFlag(action: Action, match: Match): string {
  return `((${emitAction(action, match)}??false)!==false)`;
}

/** Every field is written, in the schema's order, so that all nodes of a kind have one shape. */
function emitNode(action: ActionOf<"node">, match: Match): string {
  const emitField = ({ name, type }: NodeField): string => {
    const value = action.fields.find((field) => field.name === name)?.value;
    if (type === "flag") return value ? emitFlag(value, match) : "false";
    if (type.endsWith("[]")) return value ? `${emitAction(value, match)}??[]` : "[]";
    return value ? emitAction(value, match) : "null";
  };
  const fields = fieldsOf(action.type).map((field) => `,${field.property}:${emitField(field)}`);
  return `{kind:${quote(action.type)},start:${match.start},end:${match.end}${fields.join("")}}`;
}

function emitApply({ name, args }: ActionOf<"apply">, match: Match): string {
  if (name === "and" || name === "or") {
    return `(${args.map((arg) => emitFlag(arg, match)).join(name === "and" ? "&&" : "||")})`;
  }

  const values = args.map((arg) => emitAction(arg, match));
  const [first, second] = values;
  switch (name) {
    case "is_some":
      return `(${first}!==null)`;
    case "is_none":
      return `(${first}===null)`;
    case "unwrap_or":
      return `(${first}??${second})`;
    case "equal":
      return `(${first}===${second})`;
    case "unequal":
      return `(${first}!==${second})`;
    case "make_pair":
      return `{op:${first},right:${second}}`;
    case "prepend_list":
      return `functions.concat(${match.start},[${first}],${second})`;
    case "nest": {
      const property = args[1].kind === "constant" ? propertyOf(String(args[1].value)) : null;
      return `functions.nest(${match.start},${first},${quote(property)},${values[2]})`;
    }
    default:
      return `functions[${quote(name)}](${match.start},${values})`;
  }
}
