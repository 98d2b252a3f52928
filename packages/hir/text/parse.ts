import { Source } from "../../diagnostics/index.ts";
import type {
  Block,
  Data,
  Edge,
  HirFunction,
  HirModule,
  Instruction,
  Relocation,
  Signature,
  Site,
  Terminator,
  Value,
  ValueType,
} from "../ir.ts";
import { accessInfo, isLoadOperator, isOperator, isStoreOperator, operatorInfo } from "../operators.ts";
import { addBlock, addValue, makeConstant } from "../ssa/edit.ts";
import { Tokens } from "./tokens.ts";

/** Reads what `printModule` writes. Each site is its instruction's place in `text`. */
export function parseModule(text: string, file = "<hir>"): HirModule {
  const tokens = new Tokens(new Source(file, text));
  const module: HirModule = { functions: [], imports: [], data: [] };

  for (tokens.skipLines(); !tokens.is(""); tokens.endLine()) {
    if (tokens.accept("import"))
      module.imports.push({ symbol: parseSymbol(tokens), signature: parseSignature(tokens) });
    else if (tokens.accept("data")) module.data.push(parseData(tokens));
    else module.functions.push(new FunctionParser(tokens).parse());
  }
  return module;
}

export function parseFunction(text: string, file = "<hir>"): HirFunction {
  const tokens = new Tokens(new Source(file, text));
  tokens.skipLines();
  const fn = new FunctionParser(tokens).parse();
  tokens.endLine();
  if (!tokens.is("")) tokens.expected("the end of the text");
  return fn;
}

function parseSymbol(tokens: Tokens): string {
  tokens.expect("@");
  return tokens.current.startsWith('"') ? tokens.string() : tokens.match(/^[\w.$]+$/, "a symbol");
}

function parseType(tokens: Tokens): ValueType {
  return tokens.match(/^([if](32|64)|v128)$/, "a type") as ValueType;
}

function parseSignature(tokens: Tokens): Signature {
  const params = tokens.parenthesized(() => parseType(tokens));
  tokens.expect("->");
  return { params, results: tokens.parenthesized(() => parseType(tokens)) };
}

function parseOffset(tokens: Tokens): number {
  return tokens.accept("offset") ? tokens.integer() : 0;
}

function parseLayout(tokens: Tokens): { size: number; alignment: number } {
  tokens.expect("size");
  const size = tokens.integer();
  tokens.expect("align");
  return { size, alignment: tokens.integer() };
}

function parseData(tokens: Tokens): Data {
  const symbol = parseSymbol(tokens);
  const layout = parseLayout(tokens);
  const isMutable = tokens.accept("mutable");
  const pairs = tokens.match(/^"([\da-f]{2})*"$/, "hexadecimal bytes in quotes").match(/\w\w/g) ?? [];

  const relocations: Relocation[] = [];
  while (tokens.accept(",")) {
    tokens.expect("at");
    const at = tokens.integer();
    const kind = tokens.match(/^(data|function)$/, "'data' or 'function'") as Relocation["kind"];
    relocations.push({ at, kind, symbol: parseSymbol(tokens), offset: parseOffset(tokens) });
  }
  return {
    symbol,
    ...layout,
    isMutable,
    bytes: Uint8Array.from(pairs, (pair) => Number.parseInt(pair, 16)),
    relocations,
  };
}

const NUMBER = /^-?(\d|Infinity$|NaN$)/;
const NAME = /^[A-Za-z_]\w*$/;
const TERMINATOR = /^(jump|branch|switch|return|fail|unreachable)$/;

/** Values and blocks have any names, and can be used before they are defined. */
class FunctionParser {
  readonly #tokens: Tokens;
  readonly #fn: HirFunction;
  readonly #values = new Map<string, Value>();
  readonly #blocks = new Map<string, Block>();
  /** What has been used and not yet defined, with the place of its first use. */
  readonly #undefined = new Map<Value | Block, { name: string; offset: number }>();
  readonly #order: Block[] = [];
  readonly #selects: Instruction[] = [];

  constructor(tokens: Tokens) {
    const { source, offset } = tokens;
    tokens.expect("function");
    const symbol = parseSymbol(tokens);
    const signature = parseSignature(tokens);
    const inline = tokens.accept("inline") ? tokens.match(/^(always|never)$/, "'always' or 'never'") : "auto";
    const site = { function: symbol, source, offset, caller: null };

    this.#tokens = tokens;
    this.#fn = { symbol, signature, site, inline: inline as HirFunction["inline"], types: [], slots: [], blocks: [] };
  }

  parse(): HirFunction {
    const tokens = this.#tokens;
    const fn = this.#fn;
    tokens.expect("{");
    for (tokens.endLine(); tokens.accept("stack"); tokens.endLine()) fn.slots.push(parseLayout(tokens));

    do this.#block();
    while (!tokens.accept("}"));

    for (const { name, offset } of this.#undefined.values()) tokens.fail(`'${name}' is not defined`, offset);
    for (const { args, results } of this.#selects) fn.types[results[0]] = fn.types[args[1]] ?? "i32";

    fn.blocks = this.#order;
    for (const [id, block] of fn.blocks.entries()) block.id = id;
    return fn;
  }

  #block(): void {
    const tokens = this.#tokens;
    const block = this.#define(() => this.#blockName());
    this.#order.push(block);
    if (tokens.is("(")) block.params = tokens.parenthesized(() => this.#declaration());
    tokens.expect(":");

    for (tokens.endLine(); !TERMINATOR.test(tokens.current); tokens.endLine()) {
      const instruction = this.#instruction();
      block.instructions.push(instruction);
    }
    block.terminator = this.#terminator();
    tokens.endLine();
  }

  #instruction(): Instruction {
    const tokens = this.#tokens;
    const site = this.#site();
    const hasResults = !/^(copy|fill|call|call_indirect|check|poll|.*\..*)$/.test(tokens.current);
    const results = hasResults ? tokens.list("=", () => this.#declaration()) : [];
    if (hasResults) tokens.expect("=");

    const { offset } = tokens;
    const op = tokens.next();
    const typed = (type: ValueType): Value[] => {
      if (results.length > 0) this.#fn.types[results[0]] = type;
      return results;
    };

    if (isLoadOperator(op)) {
      const args = this.#operands();
      const place = { args, offset: parseOffset(tokens), isFixed: tokens.accept("fixed") };
      return { op: "load", results: typed(accessInfo(op).type), operator: op, ...place };
    }
    if (isStoreOperator(op)) {
      return { op: "store", args: this.#operands(), results, operator: op, offset: parseOffset(tokens) };
    }
    if (isOperator(op)) {
      const args = this.#operands();
      const instruction: Instruction = { op: "compute", args, results: typed(operatorInfo(op).result), operator: op };
      if (tokens.accept("lanes")) instruction.lanes = tokens.list("\n", () => tokens.integer());
      return instruction;
    }

    const isTail = op.startsWith("call") && tokens.accept("tail");
    switch (op) {
      case "select": {
        const instruction: Instruction = { op, args: this.#operands(), results };
        this.#selects.push(instruction);
        return instruction;
      }
      case "copy":
      case "fill":
        return { op, args: this.#operands(), results };
      case "slot":
        return { op, args: [], results, slot: tokens.integer() };
      case "data":
        return { op, args: [], results, symbol: parseSymbol(tokens), offset: parseOffset(tokens) };
      case "function":
        return { op, args: [], results, symbol: parseSymbol(tokens) };
      case "call":
        return {
          op,
          symbol: parseSymbol(tokens),
          args: tokens.parenthesized(() => this.#operand()),
          results,
          site,
          isTail,
        };
      case "call_indirect":
        return { op, signature: parseSignature(tokens), args: this.#operands(), results, site, isTail };
      case "check":
        return { op, message: tokens.string(), args: this.#operands(), results, site };
      case "poll":
        return { op, args: [], results, site, cost: tokens.accept("cost") ? tokens.integer() : 1 };
      default:
        return tokens.fail(`'${op.trim()}' is not an instruction`, offset);
    }
  }

  #terminator(): Terminator {
    const tokens = this.#tokens;
    const site = this.#site();
    const op = tokens.next() as Terminator["op"];

    switch (op) {
      case "jump":
        return { op, args: [], edges: [this.#edge()] };
      case "branch":
      case "switch": {
        const args = [this.#operand()];
        tokens.expect(",");
        return { op, args, edges: tokens.list("\n", () => this.#edge()) };
      }
      case "return":
      case "unreachable":
        return { op, args: this.#operands(), edges: [] };
      case "fail":
        return { op, message: tokens.string(), args: this.#operands(), edges: [], site };
    }
  }

  #edge(): Edge {
    const block = this.#blockName();
    return { block, args: this.#tokens.is("(") ? this.#tokens.parenthesized(() => this.#operand()) : [] };
  }

  #operands(): Value[] {
    return this.#tokens.list("\n", () => this.#operand());
  }

  #operand(): Value {
    const tokens = this.#tokens;
    if (!NUMBER.test(tokens.current)) return this.#valueName();

    const { offset } = tokens;
    const digits = tokens.next();
    const type = tokens.accept(":") ? parseType(tokens) : "i32";
    const isFloat = type === "f32" || type === "f64";
    const isValid = isFloat ? digits === "NaN" || !Number.isNaN(Number(digits)) : /^(-?\d+|0x[\da-f]+)$/.test(digits);
    if (!isValid) tokens.fail(`'${digits}' is not an ${type}`, offset);

    const constant = makeConstant(this.#fn, type, isFloat ? Number(digits) : BigInt(digits));
    this.#order[this.#order.length - 1].instructions.push(constant);
    return constant.results[0];
  }

  #declaration(): Value {
    const value = this.#define(() => this.#valueName());
    if (this.#tokens.accept(":")) this.#fn.types[value] = parseType(this.#tokens);
    return value;
  }

  #define<Item extends Value | Block>(read: () => Item): Item {
    const { current, offset } = this.#tokens;
    const item = read();
    if (!this.#undefined.delete(item)) this.#tokens.fail(`'${current}' is defined twice`, offset);
    return item;
  }

  #valueName(): Value {
    return this.#lookUp(this.#values, "a value", () => addValue(this.#fn, "i32"));
  }

  #blockName(): Block {
    return this.#lookUp(this.#blocks, "a block", () => addBlock(this.#fn));
  }

  #lookUp<Item extends Value | Block>(known: Map<string, Item>, description: string, make: () => Item): Item {
    const { offset } = this.#tokens;
    const name = this.#tokens.match(NAME, description);
    let item = known.get(name);
    if (item === undefined) {
      item = make();
      known.set(name, item);
      this.#undefined.set(item, { name, offset });
    }
    return item;
  }

  #site(): Site {
    return { ...this.#fn.site, offset: this.#tokens.offset };
  }
}
