/**
 * Makes any number of closures with two calls. What they capture is gathered once, and a table of 32-bit words describes
 * each: its prototype, and then the place of each of its captures among those gathered.
 */
import type { NodeOf, ResolvedFunction } from "../../../typed-ast/index.ts";
import type { Relocation, Value } from "../../ir.ts";
import type { Context } from "./context.ts";
import { prototypeSymbol, symbolOf } from "./symbols.ts";
import { passArguments } from "./transfer.ts";

const WORD_SIZE = 4;

export function lowerClosures({ e, program, environment }: Context, node: NodeOf<"Closures">): Value {
  const places = new Map<string, number>();
  const words: number[] = [];
  const relocations: Relocation[] = [];

  for (const lambda of node.functions) {
    const fn = program.functionOf.get(lambda) as ResolvedFunction;
    const symbol = prototypeSymbol(symbolOf(program, fn));
    relocations.push({ at: words.length * WORD_SIZE, kind: "data", symbol, offset: 0 });
    words.push(0);

    for (const name of fn.captures.keys()) {
      if (!places.has(name)) places.set(name, places.size);
      words.push(places.get(name) as number);
    }
  }

  const held = Array.from(places.keys(), (name) => environment.held(name));
  const captured = e.service("rest", [e.i32(0), ...passArguments(e, held, null, node)], node);
  const table = e.table(new Uint8Array(Uint32Array.from(words).buffer), relocations);
  return e.service("newClosures", [table, e.i32(node.functions.length), captured], node);
}
