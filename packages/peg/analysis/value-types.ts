/**
 * Works out what each rule can give, and checks it against what nodes and functions take. So whatever a grammar
 * builds is a well-formed tree, and later stages need not doubt it.
 */
import type { Action, ActionOf, Located, Pattern, Precedence, Rule } from "../zpeg/format.ts";
import { boundNames, operandNames } from "../zpeg/traverse.ts";
import type { Report } from "./check.ts";
import { fieldsOf, isNodeKind } from "./node-fields.ts";
import type { RuleSet } from "./rule-set.ts";
import { SIGNATURES } from "./signatures.ts";

/**
 * The alternatives: "nothing", "flag", "text", "number", "pair", a kind of node, one of those followed by "[]" for a
 * list that has it, or "[]" for an empty list. With no alternatives, the pattern never matches.
 */
type Type = readonly string[];
type Bindings = Map<string, Type>;

const NOTHING: Type = ["nothing"];
const TEXT: Type = ["text"];
const NEVER: Type = [];

function union(...types: Type[]): Type {
  return [...new Set(types.flat())];
}

function listOf(type: Type): Type {
  return union(type.map((item) => (item.endsWith("[]") ? "list[]" : `${item}[]`)));
}

function present(type: Type): Type {
  return type.filter((item) => item !== "nothing");
}

function elements(type: Type): Type {
  return present(type).flatMap((item) => (item === "[]" ? [] : item.replace(/\[\]$/, "")));
}

/** `wanted` is written as the type of a node's field is. A missing list counts as an empty one. */
function fits(actual: string, wanted: string): boolean {
  if (wanted === "any" || wanted === "flag" || wanted === actual) return true;
  if (wanted.endsWith("?")) return actual === "nothing" || fits(actual, wanted.slice(0, -1));
  if (!wanted.endsWith("[]")) return wanted === "Node" && isNodeKind(actual);
  return (
    actual === "nothing" || actual === "[]" || (actual.endsWith("[]") && fits(actual.slice(0, -2), wanted.slice(0, -2)))
  );
}

function describe(type: string): string {
  if (type === "[]" || type === "list") return "a list";
  if (type.endsWith("[]")) return `a list with ${describe(type.slice(0, -2))}`;
  if (type.endsWith("?")) return describe(type.slice(0, -1));
  if (type === "nothing" || type === "text") return type;
  return isNodeKind(type) ? `${/^[AEIOU]/.test(type) ? "an" : "a"} ${type} node` : `a ${type.toLowerCase()}`;
}

export function checkValueTypes(rules: RuleSet, report: Report): void {
  const types = new Map<string, Type>();
  const upwards = [...rules.byName.values()].reverse();

  const quiet = new Inference(rules, types, () => {});
  for (let changed = true; changed; ) {
    changed = false;
    for (const rule of upwards) {
      const before = types.get(rule.name) ?? NEVER;
      const after = union(before, quiet.rule(rule));
      changed ||= after.length > before.length;
      types.set(rule.name, after);
    }
  }

  const final = new Inference(rules, types, report);
  for (const rule of upwards) final.rule(rule);
}

class Inference {
  readonly #rules: RuleSet;
  readonly #types: ReadonlyMap<string, Type>;
  readonly #report: Report;

  constructor(rules: RuleSet, types: ReadonlyMap<string, Type>, report: Report) {
    this.#rules = rules;
    this.#types = types;
    this.#report = report;
  }

  rule(rule: Rule): Type {
    const { name, body } = rule;
    if (body.kind === "precedence") return this.#precedence(body, this.#types.get(name) ?? NEVER);
    return this.#rules.givesText(rule) ? TEXT : this.#pattern(body, opened(body, new Map()));
  }

  #precedence({ operand, levels }: Precedence, self: Type): Type {
    const results = levels.flatMap(({ fixity, operators }) => {
      const operands = new Map(operandNames(fixity).map((name) => [name, self]));
      return operators.map((operator) => this.#pattern(operator, operands));
    });
    return union(this.#pattern(operand, opened(operand, new Map())), ...results);
  }

  /** Also updates `bindings` to what they are after a match. */
  #pattern(pattern: Pattern, bindings: Bindings): Type {
    switch (pattern.kind) {
      case "literal":
      case "range":
      case "same":
        return TEXT;
      case "start":
      case "end":
        return NOTHING;
      case "error":
        return NEVER;
      case "call":
        return this.#types.get(pattern.rule) ?? NEVER;
      case "token":
        this.#pattern(pattern.item, bindings);
        return TEXT;
      case "bind": {
        const type = this.#pattern(pattern.item, bindings);
        bindings.set(pattern.name, type);
        return type;
      }
      case "sequence": {
        const types = pattern.items.map((item) => this.#pattern(item, bindings));
        const carrier = this.#rules.carrier(pattern.items);
        if (types.some((type) => type.length === 0)) return NEVER;
        return carrier ? types[pattern.items.indexOf(carrier)] : TEXT;
      }
      case "choice":
        return this.#choice(pattern.items, bindings);
      case "optional":
        return this.#choice([pattern.item, { kind: "end" }], bindings);
      case "repeat": {
        if (pattern.separator) this.#pattern(pattern.separator, opened(pattern.separator, bindings));
        const list = listOf(this.#pattern(pattern.item, opened(pattern.item, bindings)));
        return pattern.min === 0 ? union(list, ["[]"]) : list;
      }
      case "lookahead":
        return pattern.negated ? NOTHING : this.#pattern(pattern.item, bindings);
      case "action": {
        const inner = opened(pattern.item, bindings);
        return this.#pattern(pattern.item, inner).length === 0 ? NEVER : this.#action(pattern.action, inner);
      }
    }
  }

  #choice(items: Pattern[], bindings: Bindings): Type {
    let before = new Map(bindings);
    const outcomes = items.flatMap((item) => {
      const after = new Map(before);
      const type = this.#pattern(item, after);
      before = opened(item, before);
      return type.length === 0 ? [] : { type, after };
    });

    for (const name of bindings.keys())
      bindings.set(name, union(...outcomes.map(({ after }) => after.get(name) ?? NOTHING)));
    return union(...outcomes.map(({ type }) => type));
  }

  #action(action: Action, bindings: Bindings): Type {
    switch (action.kind) {
      case "constant":
        if (action.value === null) return NOTHING;
        return typeof action.value === "string" ? TEXT : [typeof action.value === "number" ? "number" : "flag"];
      case "binding":
        return bindings.get(action.name) ?? TEXT;
      case "list":
        return action.items.length === 0
          ? ["[]"]
          : listOf(action.items.flatMap((item) => this.#action(item, bindings)));
      case "if":
        this.#action(action.condition, bindings);
        return union(
          this.#action(action.consequent, narrowed(action.condition, true, bindings)),
          this.#action(action.alternative, narrowed(action.condition, false, bindings)),
        );
      case "apply":
        return this.#apply(action, bindings);
      case "node":
        for (const { name, type } of fieldsOf(action.type)) {
          const field = action.fields.find((given) => given.name === name);
          if (field)
            this.#require(field, `field '${name}' of ${action.type}`, this.#action(field.value, bindings), type);
        }
        return [action.type];
    }
  }

  #apply(action: ActionOf<"apply">, bindings: Bindings): Type {
    const { params, result } = SIGNATURES.get(action.name) ?? { params: [] };
    const args = action.args.map((arg) => this.#action(arg, bindings));
    for (const [index, type] of args.entries()) {
      this.#require(action, `argument ${index + 1} of '${action.name}'`, type, params[index] ?? "any");
    }
    if (result) return [result];

    const [first, second, third] = args;
    switch (action.name) {
      case "unwrap_or":
        return union(present(first), second);
      case "concat":
        return union(listOf(elements(args.flat())), args.every(canBeEmpty) ? ["[]"] : []);
      case "prepend_list":
        return listOf(union(first, elements(second)));
      case "fold_left_ops":
        return union(first, ["Binary"]);
      default:
        this.#requireLink(action, elements(first));
        return union(elements(first), canBeEmpty(first) ? third : []);
    }
  }

  /** Every node that `nest` is given needs the field that links them. */
  #requireLink(action: ActionOf<"apply">, kinds: Type): void {
    const link = action.args[1];
    const name = link.kind === "constant" ? link.value : null;
    const lacking = kinds.find(
      (kind) => !fieldsOf(kind).some((field) => field.name === name && /^Node\??$/.test(field.type)),
    );
    if (lacking) this.#report(action, `argument 2 of 'nest' must be a string that names a node field of ${lacking}`);
  }

  #require(place: Located, what: string, actual: Type, wanted: string): void {
    const wrong = actual.find((type) => !fits(type, wanted));
    if (wrong) this.#report(place, `${what} takes ${describe(wanted)}, but can be given ${describe(wrong)}`);
  }
}

function canBeEmpty(type: Type): boolean {
  return type.includes("[]") || type.includes("nothing");
}

/** A copy of `outer` in which the bindings of `pattern` have not matched yet. */
function opened(pattern: Pattern, outer: Bindings): Bindings {
  return new Map([...outer, ...boundNames(pattern).map((name) => [name, NOTHING] as const)]);
}

/** The bindings in the branch where `condition` has the given truth. */
function narrowed(condition: Action, truth: boolean, bindings: Bindings): Bindings {
  if (condition.kind === "binding") {
    const type = bindings.get(condition.name);
    return truth && type ? new Map(bindings).set(condition.name, present(type)) : bindings;
  }
  if (condition.kind !== "apply") return bindings;

  const [first, second] = condition.args;
  if (condition.name === (truth ? "and" : "or")) return narrowed(second, truth, narrowed(first, truth, bindings));
  if (condition.name === (truth ? "is_some" : "is_none") && first.kind === "binding")
    return narrowed(first, true, bindings);
  return bindings;
}
