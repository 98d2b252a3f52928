/** Random programs, as S-expressions, that mix every kind of jump with deferred code, closures and several results. */

interface Surroundings {
  variables: string[];
  functions: string[];
  /** The jumps that may be made from here. */
  jumps: string[];
  depth: number;
}

const STATEMENTS = [
  "label",
  "label",
  "jump",
  "jump",
  "jump",
  "log",
  "log",
  "set",
  "let",
  "defer",
  "def",
  "nest",
  "nest",
];
const DECLARATIONS = ["let", "defer", "def"];
const RETURN = "return";

/** Every loop and every jump depends on `(@flip)`, so a program ends once that stays false. */
export function generateProgram(random: () => number): string {
  let names = 0;
  const below = (limit: number): number => random() % limit;
  const pick = <T>(items: T[]): T => items[below(items.length)];
  const fresh = (prefix: string): string => `${prefix}${names++}`;
  const times = (count: number, make: () => string): string => Array.from({ length: count }, make).join(" ");

  function value(s: Surroundings): string {
    const inner = { ...s, depth: s.depth + 1 };
    switch (below(s.depth > 4 ? 3 : 10)) {
      case 0:
        return pick([String(names++), String(names++), "nil", "false"]);
      case 3:
        return `(${pick(["and", "or"])} ${value(inner)} ${value(inner)})`;
      case 4:
        return `(set ${pick(s.variables)} ${value(inner)})`;
      case 5:
        return results(inner);
      case 6:
        return `(! ${value(inner)})`;
      default:
        return pick(s.variables);
    }
  }

  function results(s: Surroundings): string {
    const inner = { ...s, depth: s.depth + 1 };
    const form = below(s.depth > 3 ? 1 : 5);
    if (form === 3) return `(if ${value(inner)} ${results(inner)} ${results(inner)})`;
    return form === 4 ? `(seq ${statements(inner, results)})` : `(${pick(s.functions)} ${values(inner)})`;
  }

  function values(s: Surroundings): string {
    const listed = times(pick([0, 0, 1, 1, 2, 5]), () => value(s));
    return s.depth < 6 && below(2) === 0 ? `${listed} (... ${results(s)})` : listed;
  }

  function jump(s: Surroundings): string {
    const chosen = s.jumps.length === 0 ? "nil" : pick(s.jumps);
    return chosen === RETURN ? `(return (list ${values(s)}))` : chosen;
  }

  function nested(s: Surroundings): string {
    const label = fresh("b");
    const body = (...jumps: string[]): string => statements({ ...s, jumps: [...s.jumps, ...jumps] });
    switch (below(4)) {
      case 0:
        return `(loop ${label} (@flip) (do ${body(`(break ${label})`, `(continue ${label})`)}) (log ${value(s)}))`;
      case 1:
        return `(log (block ${label} ${body(`(break ${label} ${pick(s.variables)})`)}))`;
      case 2:
        return `(if (or (@flip) ${value(s)}) (do ${body()}) (do ${body()}))`;
      default:
        return `(if (@flip) (do (do ${body()}) ${jump(s)}))`;
    }
  }

  function statements(outer: Surroundings, last?: (s: Surroundings) => string): string {
    const kinds = Array.from({ length: below(Math.max(2, 16 - 4 * outer.depth)) }, () => pick(STATEMENTS));
    const labels = kinds.map(() => fresh("l"));
    const end = last ? kinds.length : kinds.findLastIndex((kind) => kind !== "label");
    const s = { ...outer, depth: outer.depth + 1 };

    const canReach = (from: number, to: number): boolean =>
      kinds[to] === "label" && (to > end || !kinds.slice(from, to).some((kind) => DECLARATIONS.includes(kind)));
    const moveTo = (at: number): void => {
      s.jumps = [...outer.jumps, ...labels.flatMap((label, to) => (canReach(at, to) ? [`(goto ${label})`] : []))];
    };

    const texts = kinds.map((kind, at) => {
      moveTo(at);
      return statement(s, kind, labels[at]);
    });
    moveTo(kinds.length);
    return `${texts.join("\n")} ${last?.(s) ?? ""}`;
  }

  function statement(s: Surroundings, kind: string, label: string): string {
    switch (kind) {
      case "label":
        return `(label ${label})`;
      case "jump":
        return `(if (@flip) ${jump(s)})`;
      case "log":
        return `(log ${names++} ${values(s)})`;
      case "set":
        return `(assign (list ${times(1 + below(3), () => pick(s.variables))}) (list ${values(s)}))`;
      case "let": {
        const name = pick(["x", "y", "z"]);
        const text = `(let ${name} ${value(s)})`;
        s.variables = [...s.variables, name];
        return text;
      }
      case "defer":
        return `(defer (do (log ${names++} ${pick(s.variables)}) ${statements({ ...s, jumps: [], depth: s.depth + 1 })}))`;
      case "def": {
        const name = fresh("f");
        const params = ["x", "p", "q", "r", "s", "t"].slice(0, pick([0, 1, 2, 6]));
        const body = statements({ ...s, variables: [...s.variables, ...params], jumps: [RETURN] });
        s.functions = [...s.functions, name];
        return `(def ${name} (list ${params.join(" ")}) (do ${body}))`;
      }
      default:
        return nested(s);
    }
  }

  const top = { variables: ["module", "x"], functions: ["pass"], jumps: [RETURN], depth: 0 };
  return `(seq (let x 0) (do ${statements(top)}))`;
}
