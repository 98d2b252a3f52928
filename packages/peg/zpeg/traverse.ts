import type { Action, Fixity, Pattern, Precedence } from "./format.ts";

export function children(pattern: Pattern | Precedence): Pattern[] {
  switch (pattern.kind) {
    case "literal":
    case "range":
    case "start":
    case "end":
    case "call":
    case "same":
    case "error":
      return [];
    case "sequence":
    case "choice":
      return pattern.items;
    case "repeat":
      return pattern.separator ? [pattern.item, pattern.separator] : [pattern.item];
    case "optional":
    case "lookahead":
    case "token":
    case "bind":
    case "action":
      return [pattern.item];
    case "precedence":
      return [pattern.operand, ...pattern.levels.flatMap((level) => level.operators)];
  }
}

export function descendants(pattern: Pattern | Precedence): Pattern[] {
  const below = children(pattern).flatMap(descendants);
  return pattern.kind === "precedence" ? below : [pattern, ...below];
}

export function subactions(action: Action): Action[] {
  switch (action.kind) {
    case "constant":
    case "binding":
      return [];
    case "list":
      return action.items;
    case "node":
      return action.fields.map((field) => field.value);
    case "apply":
      return action.args;
    case "if":
      return [action.condition, action.consequent, action.alternative];
  }
}

/** The names that `pattern` binds for the action around it. An inner action or repetition keeps its own. */
export function boundNames(pattern: Pattern): string[] {
  if (pattern.kind === "action" || pattern.kind === "repeat") return [];
  if (pattern.kind === "lookahead" && pattern.negated) return [];

  const inner = children(pattern).flatMap(boundNames);
  return [...new Set(pattern.kind === "bind" ? [pattern.name, ...inner] : inner)];
}

export function namesRead(action: Action): string[] {
  return action.kind === "binding" ? [action.name] : subactions(action).flatMap(namesRead);
}

/** The names under which an operator's action finds its operands. */
export function operandNames(fixity: Fixity): string[] {
  return fixity === "prefix" || fixity === "postfix" ? ["operand"] : ["left", "right"];
}
