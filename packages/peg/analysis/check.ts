/** Finds what is wrong with a grammar. The generator relies on all of it. */
import { nearMisses, suggest } from "../../diagnostics/index.ts";
import { NODE_SCHEMA } from "../../typed-ast/index.ts";
import type { Action, ActionOf, Located, Pattern, Precedence, Rule } from "../zpeg/format.ts";
import { boundNames, children, descendants, operandNames, subactions } from "../zpeg/traverse.ts";
import { fieldsOf, isNodeKind, isRequired } from "./node-fields.ts";
import type { Recursion } from "./recursion.ts";
import type { RuleSet } from "./rule-set.ts";
import { SIGNATURES } from "./signatures.ts";

export interface Problem {
  at: number;
  message: string;
}

export type Report = (place: Located, message: string) => void;

export function checkRules(declared: Rule[], rules: RuleSet, report: Report): void {
  const checker = new RuleChecker(rules, report);
  const seen = new Set<string>();
  for (const rule of declared) {
    if (seen.has(rule.name)) report(rule, `rule '${rule.name}' is defined twice`);
    seen.add(rule.name);
    checker.rule(rule);
  }
}

export function checkRecursion(rules: RuleSet, recursion: Recursion, report: Report): void {
  for (const group of recursion.tangles) {
    const names = group.map((name) => `'${name}'`).join(", ");
    report(rules.get(group[0]), `the left recursion among ${names} must all pass through one of them`);
  }
  for (const name of recursion.leftRecursive) {
    const rule = rules.get(name);
    if (rule.body.kind !== "precedence") continue;
    report(rule, `the operand of '${name}' can begin with '${name}'; make that form a postfix operator`);
  }
}

function unknown(what: string, name: string, known: Iterable<string>): string {
  return `unknown ${what} '${name}'${suggest(nearMisses(name, known))}`;
}

class RuleChecker {
  readonly #rules: RuleSet;
  readonly #report: Report;

  constructor(rules: RuleSet, report: Report) {
    this.#rules = rules;
    this.#report = report;
  }

  rule(rule: Rule): void {
    const { name, body } = rule;
    if (body.kind === "precedence") this.#precedence(body);
    else this.#scope(body, []);

    if ((name === "WHITESPACE" || name === "COMMENT") && this.#rules.opening(body).canBeEmpty) {
      this.#report(rule, `'${name}' is repeated between tokens, so it must not match nothing`);
    }
    if (name === "SYMBOLS" && descendants(body).some(({ kind }) => kind !== "literal" && kind !== "choice")) {
      this.#report(rule, "'SYMBOLS' must be a choice of strings");
    }
  }

  #precedence({ operand, levels }: Precedence): void {
    this.#scope(operand, []);
    if (this.#rules.opening(operand).canBeEmpty) this.#report(operand, "this operand can match nothing");

    for (const { fixity, operators } of levels) {
      const operands = operandNames(fixity);
      for (const operator of operators) {
        const bound = boundNames(operator.item);
        this.#pattern(operator.item, bound);
        this.#action(operator.action, [...bound, ...operands]);

        const hidden = bound.find((name) => operands.includes(name));
        if (hidden) this.#report(operator, `'${hidden}' already names an operand here`);
        if (operands.length === 1 && this.#rules.opening(operator).canBeEmpty) {
          this.#report(operator, `this ${fixity} operator can match nothing, so it would repeat for ever`);
        }
      }
    }
  }

  #scope(pattern: Pattern, outer: string[]): void {
    this.#pattern(pattern, [...outer, ...boundNames(pattern)]);
  }

  #pattern(pattern: Pattern, names: string[]): void {
    switch (pattern.kind) {
      case "call":
        if (this.#rules.byName.has(pattern.rule)) return;
        this.#report(pattern, unknown("rule", pattern.rule, this.#rules.byName.keys()));
        return;
      case "same":
        if (!names.includes(pattern.name)) this.#report(pattern, unknown("binding", pattern.name, names));
        return;
      case "range":
        if (pattern.from > pattern.to) this.#report(pattern, "this range ends before it begins");
        return;
      case "sequence": {
        const bound = pattern.items.flatMap(boundNames);
        const twice = bound.find((name, index) => bound.indexOf(name) < index);
        if (twice) this.#report(pattern, `'${twice}' is bound twice in this sequence`);
        for (const item of pattern.items) this.#pattern(item, names);
        return;
      }
      case "action":
        this.#scope(pattern.item, names);
        this.#action(pattern.action, [...names, ...boundNames(pattern.item)]);
        return;
      case "repeat":
        if (pattern.max !== null && pattern.max < Math.max(pattern.min, 1)) {
          this.#report(pattern, "the upper bound of this repetition is too low");
        }
        if (children(pattern).every((part) => this.#rules.opening(part).canBeEmpty)) {
          this.#report(pattern, "this repeats something that can match nothing");
        }
        for (const part of children(pattern)) this.#scope(part, names);
        return;
      case "lookahead":
        if (pattern.negated) this.#scope(pattern.item, names);
        else this.#pattern(pattern.item, names);
        return;
      default:
        for (const part of children(pattern)) this.#pattern(part, names);
    }
  }

  #action(action: Action, names: string[]): void {
    if (action.kind === "binding" && action.name !== "text" && !names.includes(action.name)) {
      this.#report(action, unknown("binding", action.name, [...names, "text"]));
    }
    if (action.kind === "node") this.#node(action);
    if (action.kind === "apply") this.#apply(action);
    for (const inner of subactions(action)) this.#action(inner, names);
  }

  #apply(action: ActionOf<"apply">): void {
    const signature = SIGNATURES.get(action.name);
    if (!signature) {
      this.#report(action, unknown("function", action.name, SIGNATURES.keys()));
      return;
    }

    const { params, optional = 0, variadic } = signature;
    const count = action.args.length;
    if (count < params.length - optional || (count > params.length && !variadic)) {
      this.#report(action, `'${action.name}' takes (${params.join(", ")}), but is given ${count} of them`);
    }
  }

  #node(action: ActionOf<"node">): void {
    if (!isNodeKind(action.type)) {
      this.#report(action, unknown("node", action.type, Object.keys(NODE_SCHEMA)));
      return;
    }

    const fields = fieldsOf(action.type);
    const known = fields.map(({ name }) => name);
    const given = action.fields.map(({ name }) => name);
    for (const [index, field] of action.fields.entries()) {
      if (given.indexOf(field.name) < index) this.#report(field, `field '${field.name}' is given twice`);
      if (known.includes(field.name)) continue;

      const hint = suggest(nearMisses(field.name, known)) || `; it has ${known.join(", ") || "none"}`;
      this.#report(field, `${action.type} has no field '${field.name}'${hint}`);
    }

    // A misspelt field would be reported twice.
    if (given.some((name) => !known.includes(name))) return;
    for (const { name, type } of fields) {
      if (isRequired(type) && !given.includes(name)) this.#report(action, `${action.type} needs the field '${name}'`);
    }
  }
}
