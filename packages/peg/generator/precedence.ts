/**
 * Turns a precedence table into the body of a function `(p, min)`, which parses an expression whose operators
 * are all at level `min` or tighter. However many levels there are, a lone operand costs one call.
 */
import type { Fixity, PatternOf, Precedence } from "../zpeg/format.ts";
import { emitAction } from "./actions.ts";
import type { Output, Variant } from "./output.ts";
import type { Alternative, Context, PatternEmitter } from "./patterns.ts";

interface Operator {
  level: number;
  fixity: Fixity;
  pattern: PatternOf<"action">;
}

export class PrecedenceEmitter {
  readonly #output: Output;
  readonly #patterns: PatternEmitter;
  readonly #variant: Variant;
  readonly #context: Context;

  constructor(output: Output, patterns: PatternEmitter, variant: Variant, context: Context) {
    this.#output = output;
    this.#patterns = patterns;
    this.#variant = variant;
    this.#context = context;
  }

  /** Leaves the value in `result`. */
  emit({ operand, levels }: Precedence): string {
    const output = this.#output;
    const operators = levels.flatMap(({ fixity, operators }, level) =>
      operators.map((pattern) => ({ level, fixity, pattern })),
    );
    const prefixes = operators.filter(({ fixity }) => fixity === "prefix");
    const followers = operators.filter(({ fixity }) => fixity !== "prefix");

    const plain: Alternative = {
      viableAt: output.rules.viableAt(operand),
      emit: (fail) => this.#patterns.scoped(operand, { ...this.#context, fail }, "result"),
    };
    const head = this.#patterns.dispatch(
      [...prefixes.map((prefix) => this.#alternative(prefix)), plain],
      this.#context.fail,
    );

    const alternatives = followers.flatMap((follower) => {
      if (follower.fixity !== "right") return this.#alternative(follower);

      const peers = followers.filter(({ level }) => level === follower.level);
      return follower === peers[0] ? this.#rightChain(peers) : [];
    });
    return `let previous=-1;${head}for(;;){${this.#patterns.dispatch(alternatives, "break;")}}`;
  }

  #alternative(operator: Operator): Alternative {
    const { level, fixity, pattern } = operator;
    const emit = (fail: string): string => {
      if (fixity === "prefix") return this.#unary(operator, fail);
      return `if(min>${level})${fail}${fixity === "postfix" ? this.#unary(operator, fail) : this.#infix(operator, fail)}`;
    };
    return { viableAt: this.#output.rules.viableAt(pattern), emit };
  }

  /** Matches the operator itself, and gives the value of its action for the given operands. */
  #match(
    { pattern }: Operator,
    fail: string,
    operands: Record<string, string>,
    start = "from",
    end?: string,
  ): [string, string] {
    const { declarations, context } = this.#patterns.open(pattern.item, { ...this.#context, fail }, true);
    const code = declarations + this.#patterns.emit(pattern.item, context, null);

    const values = new Map([...context.values, ...Object.entries(operands)]);
    return [code, emitAction(pattern.action, { start, end: end ?? this.#end(), values })];
  }

  #end(): string {
    return this.#patterns.endOf("from", this.#context, false);
  }

  #operand(level: number, fail: string): string {
    return `if((p=${this.#variant.name}(p,${level}))<0)${fail}`;
  }

  #unary(operator: Operator, fail: string): string {
    const isPrefix = operator.fixity === "prefix";
    const [code, value] = this.#match(operator, fail, { operand: isPrefix ? "value" : "result" });
    return `${code}${isPrefix ? this.#operand(operator.level, fail) : ""}result=${value};`;
  }

  #infix(operator: Operator, fail: string): string {
    const { level, fixity } = operator;
    const [code, value] = this.#match(operator, fail, { left: "result", right: "value" });
    const match = code + this.#operand(level + 1, fail);
    if (fixity === "left") return `${match}previous=${level};result=${value};`;

    const refusal = `if(previous===${level})throw new Refusal(at,"these operators cannot be chained; add parentheses");`;
    return `const at=p;${match}${refusal}previous=${level};result=${value};`;
  }

  /** Collects the links of `a ^ b ^ c` in a loop and joins them backwards, so a long chain needs no stack. */
  #rightChain(peers: Operator[]): Alternative {
    const loop = this.#output.fresh("L");
    const links = peers.map((operator) => ({
      viableAt: this.#output.rules.viableAt(operator.pattern),
      emit: (next: string): string => {
        const [code, value] = this.#match(operator, next, { left: "left", right: "right" }, "start", "end");
        const operand = `const at=p;${this.#operand(operator.level + 1, next)}`;
        return `${code}${operand}const left=result,start=last;links.push((right,end)=>(${value}));result=value;last=at;`;
      },
    }));
    const emit = (fail: string): string =>
      [
        `if(min>${peers[0].level})${fail}`,
        `const links=[];let last=from;${loop}:for(;;){${this.#patterns.dispatch(links, `break ${loop};`)}}`,
        `if(links.length===0)${fail}`,
        `while(links.length>0)result=links.pop()(result,${this.#end()});`,
      ].join("");
    return { viableAt: links.reduce((set, { viableAt }) => set | viableAt, 0n), emit };
  }
}
