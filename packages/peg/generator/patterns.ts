/**
 * Turns a pattern into JavaScript statements.
 *
 * The statements advance `p` and run to their end if the pattern matches. Otherwise they run `context.fail`,
 * a `break` or a `return`, and whoever goes on from there puts `p` back. So a failure allocates nothing.
 */
import { type CharSet, EVERYTHING, WIDE } from "../analysis/char-set.ts";
import { NON_ASCII, SURROGATE_PAIR } from "../runtime/input.ts";
import type { Pattern, PatternOf, Rule } from "../zpeg/format.ts";
import { boundNames, descendants, namesRead } from "../zpeg/traverse.ts";
import { emitAction, quote } from "./actions.ts";
import type { Output } from "./output.ts";

export interface Context {
  atomic: boolean;
  fail: string;
  /** The variables that hold the values of bindings. */
  values: ReadonlyMap<string, string>;
  /** The variables that hold the text of those bindings that `same` refers to. */
  texts: ReadonlyMap<string, string>;
}

/** The variable that takes a pattern's value, or null if nobody wants it. */
export type Target = string | null;

export interface Alternative {
  viableAt: CharSet;
  emit(fail: string): string;
  /** Runs after it has failed. */
  undo?: string;
}

/** The bits of a small integer, which engines store unboxed. */
const ALTERNATIVES_PER_TABLE = 30;

export class PatternEmitter {
  readonly #output: Output;
  readonly #valuesRead: Set<string>;
  readonly #textsRead: Set<string>;

  /** Emits parts of `body`. */
  constructor(output: Output, body: Rule["body"]) {
    const parts = descendants(body);
    this.#output = output;
    this.#valuesRead = new Set(parts.flatMap((part) => (part.kind === "action" ? namesRead(part.action) : [])));
    this.#textsRead = new Set(parts.flatMap((part) => (part.kind === "same" ? [part.name] : [])));
  }

  /** Declares the bindings of `pattern`. */
  open(pattern: Pattern, outer: Context, builds: boolean): { declarations: string; context: Context } {
    const values = new Map(outer.values);
    const texts = new Map(outer.texts);
    let declarations = "";
    for (const name of boundNames(pattern)) {
      values.delete(name);
      if (builds && this.#valuesRead.has(name)) {
        values.set(name, this.#output.fresh("b"));
        declarations += `let ${values.get(name)}=null;`;
      }
      if (this.#textsRead.has(name)) {
        texts.set(name, this.#output.fresh("t"));
        declarations += `let ${texts.get(name)}="";`;
      }
    }
    return { declarations, context: { ...outer, values, texts } };
  }

  scoped(pattern: Pattern, outer: Context, into: Target): string {
    const { declarations, context } = this.open(pattern, outer, into !== null);
    return declarations + this.emit(pattern, context, into);
  }

  /** Where the last token ended, for a match that began at `start`. */
  endOf(start: string, context: Context, canBeEmpty = true): string {
    if (context.atomic) return "p";
    return canBeEmpty ? `(p===${start}?p:p-gaps[p])` : "p-gaps[p]";
  }

  emit(pattern: Pattern, context: Context, into: Target): string {
    const output = this.#output;
    const set = context.atomic && into === null ? output.rules.charClass(pattern) : null;
    if (set !== null) {
      const step = set & WIDE ? `p+=codes[p]===${SURROGATE_PAIR}?2:1;` : "p++;";
      return `if(${output.isNotIn(set)})${context.fail}${step}`;
    }

    switch (pattern.kind) {
      case "literal":
        return unless(this.#literalTest(pattern.text, context), context) + this.#pass(pattern.text, context, into);
      case "range":
        return this.#range(pattern, context, into);
      case "start":
        return unless("p<=first", context) + assign(into, "null");
      case "end":
        return unless("p===text.length", context) + assign(into, "null");
      case "error":
        return `throw new Refusal(p,${quote(pattern.message)});`;
      case "same":
        return this.#same(context.texts.get(pattern.name) ?? '""', context, into);
      case "call":
        return this.#call(output.rules.get(pattern.rule), context, into);
      case "sequence":
        return this.#sequence(pattern.items, context, into);
      case "choice":
        return this.#choice(pattern.items, context, into);
      case "optional":
        return this.#optional(pattern.item, context, into);
      case "repeat":
        return this.#repeat(pattern, context, into);
      case "lookahead":
        return this.#lookahead(pattern, context, into);
      case "token":
        return this.#token(pattern.item, context, into);
      case "bind":
        return this.#bind(pattern, context, into);
      case "action":
        return this.#action(pattern, context, into);
    }
  }

  /** Tries the alternatives in order. One look-up of the next character says which of them are worth it. */
  dispatch(alternatives: Alternative[], fail: string): string {
    const output = this.#output;
    const done = output.fresh("L");
    const start = output.fresh("s");

    let code = `const ${start}=p;`;
    for (let from = 0; from < alternatives.length; from += ALTERNATIVES_PER_TABLE) {
      const group = alternatives.slice(from, from + ALTERNATIVES_PER_TABLE);
      const viable = output.fresh("m");
      const attempts = group.map(({ emit, undo = "" }, index) => {
        const label = output.fresh("L");
        const attempt = `${label}:{${emit(`break ${label};`)}break ${done};}p=${start};${undo}`;
        return `if(${viable}&${1 << index}){${attempt}}\n`;
      });

      const table = output.table(group.map(({ viableAt }) => viableAt));
      code += `const ${viable}=${table}[codes[p]];if(${viable}!==0){${attempts.join("")}}`;
    }
    return `${done}:{${code}${fail}}`;
  }

  #literalTest(literal: string, context: Context, known = 0): string {
    const boundary = context.atomic ? [] : this.#output.endsToken(literal);
    return [...this.#output.startsWith(literal, known), ...boundary].join("&&") || "true";
  }

  #pass(literal: string, context: Context, into: Target): string {
    const step = context.atomic || literal === "" ? `p+=${literal.length};` : `p=skip(p+${literal.length});`;
    return step + assign(into, quote(literal));
  }

  #range({ from, to }: PatternOf<"range">, context: Context, into: Target): string {
    const code = this.#output.fresh("c");
    return [
      `const ${code}=text.codePointAt(p);`,
      unless(`${code}>=${from}&&${code}<=${to}`, context),
      assign(into, `String.fromCodePoint(${code})`),
      `p+=${code}>0xffff?2:1;`,
      context.atomic ? "" : "p=skip(p);",
    ].join("");
  }

  #same(variable: string, context: Context, into: Target): string {
    const step = context.atomic ? `p+=${variable}.length;` : `if(${variable}!=="")p=skip(p+${variable}.length);`;
    return `if(!text.startsWith(${variable},p))${context.fail}${step}${assign(into, variable)}`;
  }

  #call(rule: Rule, context: Context, into: Target): string {
    const output = this.#output;
    if (rule.body.kind === "start" || rule.body.kind === "end") return this.emit(rule.body, context, into);

    const callee = output.variant(rule, context.atomic, into !== null);
    const call = `if((p=${callee.name}(p${rule.body.kind === "precedence" ? ",0" : ""}))<0)${context.fail}${assign(into, "value")}`;
    if (callee.atomic === context.atomic) return call;

    const adjust = context.atomic ? "p-=gaps[p];" : "p=skip(p);";
    if (!output.rules.opening(rule.body).canBeEmpty) return call + adjust;

    const start = output.fresh("s");
    return `const ${start}=p;${call}if(p>${start})${adjust}`;
  }

  #sequence(items: Pattern[], context: Context, into: Target): string {
    const carrier = into === null ? undefined : this.#output.rules.carrier(items);
    const code = items.map((item) => this.emit(item, context, item === carrier ? into : null)).join("");
    return carrier ? code : this.#withText(code, context, into);
  }

  #withText(code: string, context: Context, into: Target): string {
    if (into === null) return code;

    const start = this.#output.fresh("s");
    return `const ${start}=p;${code}${into}=text.slice(${start},${this.endOf(start, context)});`;
  }

  #choice(items: Pattern[], context: Context, into: Target): string {
    const literals = items.flatMap((item) =>
      item.kind === "literal" && item.text.charCodeAt(0) < NON_ASCII ? item.text : [],
    );
    if (literals.length === items.length) return this.#literals(literals, context, into);

    const alternatives = items.map((item) => ({
      viableAt: this.#output.rules.viableAt(item),
      emit: (fail: string) => this.emit(item, { ...context, fail }, into),
      undo: this.#unbind(item, context),
    }));
    return this.dispatch(alternatives, context.fail);
  }

  #literals(literals: string[], context: Context, into: Target): string {
    const done = this.#output.fresh("L");
    const cases = new Map<number, string>();
    for (const literal of literals) {
      const attempt = `if(${this.#literalTest(literal, context, 1)}){${this.#pass(literal, context, into)}break ${done};}`;
      cases.set(literal.charCodeAt(0), (cases.get(literal.charCodeAt(0)) ?? "") + attempt);
    }

    const body = [...cases].map(([code, attempts]) => `case ${code}:${attempts}break;\n`).join("");
    return `${done}:{switch(codes[p]){${body}}${context.fail}}`;
  }

  /** Forgets what a failed attempt at `pattern` has bound. */
  #unbind(pattern: Pattern, { values, texts }: Context): string {
    return boundNames(pattern)
      .map((name) => assign(values.get(name) ?? null, "null") + assign(texts.get(name) ?? null, '""'))
      .join("");
  }

  /** Fails at once where the next character rules `pattern` out. */
  #glance(pattern: Pattern, fail: string): string {
    const viableAt = this.#output.rules.viableAt(pattern);
    if (checksAtOnce(pattern) || viableAt === EVERYTHING) return "";
    return `if(${this.#output.isNotIn(viableAt)})${fail}`;
  }

  #optional(item: Pattern, context: Context, into: Target): string {
    if (item.kind === "literal") {
      const match = `if(${this.#literalTest(item.text, context)}){${this.#pass(item.text, context, into)}}`;
      return assign(into, "null") + match;
    }

    const [done, missing, start] = ["L", "L", "s"].map((prefix) => this.#output.fresh(prefix));
    const fail = `break ${missing};`;
    const attempt = this.#glance(item, fail) + this.emit(item, { ...context, fail }, into);
    const undo = `p=${start};${this.#unbind(item, context)}${assign(into, "null")}`;
    return `${done}:{const ${start}=p;${missing}:{${attempt}break ${done};}${undo}}`;
  }

  #repeat({ item, min, max, separator }: PatternOf<"repeat">, context: Context, into: Target): string {
    const output = this.#output;
    const isScan = context.atomic && into === null && max === null && min <= 1 && !separator;
    const [loop, start, count, element] = ["L", "s", "n", "e"].map((prefix) => output.fresh(prefix));

    // A run of plain characters is the inner loop of every name, string and comment.
    const whole = isScan ? output.rules.charClass(item) : null;
    const run = whole ?? (isScan && min === 0 && item.kind === "choice" ? output.rules.charClass(item.items[0]) : null);
    const scan = run === null ? "" : `while(${output.isIn(run)})p++;`;
    if (whole !== null) return (min === 1 ? this.emit(item, context, null) : "") + scan;

    const inner = { ...context, fail: `break ${loop};` };
    const counts = min > 0 || max !== null || separator !== null;
    const body = [
      `${scan}${start}=p;`,
      max === null ? "" : `if(${count}===${max})break;`,
      separator ? `if(${count}>0){${this.scoped(separator, inner, null)}}` : "",
      this.#glance(item, inner.fail),
      into === null
        ? this.scoped(item, inner, null)
        : `let ${element};${this.scoped(item, inner, element)}${into}.push(${element});`,
      counts ? `${count}++;` : "",
    ].join("");
    return [
      `let ${start}${counts ? `,${count}=0` : ""};${assign(into, "[]")}`,
      `${loop}:for(;;){${body}}p=${start};`,
      min > 0 ? `if(${count}<${min})${context.fail}` : "",
    ].join("");
  }

  #lookahead({ item, negated }: PatternOf<"lookahead">, context: Context, into: Target): string {
    const output = this.#output;
    const [label, start, matched] = ["L", "s", "f"].map((prefix) => output.fresh(prefix));
    if (!negated) return `const ${start}=p;${this.emit(item, context, into)}p=${start};`;

    const set = context.atomic ? output.rules.charClass(item) : null;
    if (set !== null) return `if(${output.isIn(set)})${context.fail}${assign(into, "null")}`;

    const inner = { ...context, fail: `break ${label};` };
    const attempt = `${label}:{${this.#glance(item, inner.fail)}${this.scoped(item, inner, null)}${matched}=true;}`;
    const verdict = `if(${matched})${context.fail}`;
    return `const ${start}=p;let ${matched}=false;${attempt}${verdict}p=${start};${assign(into, "null")}`;
  }

  #token(item: Pattern, context: Context, into: Target): string {
    const inner = { ...context, atomic: true };
    const code = this.#withText(this.emit(item, inner, null), inner, into);
    if (context.atomic) return code;

    const start = this.#output.fresh("s");
    return `const ${start}=p;${code}if(p>${start})p=skip(p);`;
  }

  #bind({ name, item }: PatternOf<"bind">, context: Context, into: Target): string {
    const variable = context.values.get(name);
    const code = variable
      ? this.emit(item, context, variable) + assign(into, variable)
      : this.emit(item, context, into);
    return this.#withText(code, context, context.texts.get(name) ?? null);
  }

  #action({ item, action }: PatternOf<"action">, outer: Context, into: Target): string {
    if (into === null) return this.scoped(item, outer, null);

    const { declarations, context } = this.open(item, outer, true);
    const start = this.#output.fresh("s");
    const end = this.endOf(start, context, this.#output.rules.opening(item).canBeEmpty);
    const value = emitAction(action, { start, end, values: context.values });
    return `const ${start}=p;${declarations}${this.emit(item, context, null)}${into}=${value};`;
  }
}

function assign(into: Target, value: string): string {
  return into === null ? "" : `${into}=${value};`;
}

function unless(test: string, { fail }: Context): string {
  return `if(!(${test}))${fail}`;
}

function checksAtOnce(pattern: Pattern): boolean {
  if (pattern.kind === "sequence") return checksAtOnce(pattern.items[0]);
  if (pattern.kind === "bind" || pattern.kind === "action") return checksAtOnce(pattern.item);
  return pattern.kind === "literal" || pattern.kind === "choice";
}
