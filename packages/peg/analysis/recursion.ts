/** Finds the cycles among rules, and picks the rules that break them. */
import type { Pattern, Precedence } from "../zpeg/format.ts";
import { descendants } from "../zpeg/traverse.ts";
import type { RuleSet } from "./rule-set.ts";

type Graph = Map<string, string[]>;

export interface Recursion {
  /** Every cycle of calls passes through one of these. They count nesting and remember their results. */
  guards: Set<string>;
  /** Rules that can reach a cycle. The others are as simple as tokens. */
  unbounded: Set<string>;
  /** Rules that can call themselves without consuming anything. */
  leftRecursive: Set<string>;
  /** One from each group of those, through which all the group's cycles pass. It grows its match in a loop. */
  leaders: Set<string>;
  /** Groups that have no such rule. */
  tangles: string[][];
}

export function findRecursion(rules: RuleSet, start: string): Recursion {
  const calls: Graph = new Map();
  const leftCalls: Graph = new Map();
  const leadingCalls = (pattern: Pattern | Precedence): string[] =>
    pattern.kind === "call" ? [pattern.rule] : rules.leading(pattern).flatMap(leadingCalls);

  for (const { name, body } of rules.byName.values()) {
    const callees = descendants(body).flatMap((pattern) => (pattern.kind === "call" ? [pattern.rule] : []));
    calls.set(name, body.kind === "precedence" ? [name, ...callees] : callees);
    leftCalls.set(name, leadingCalls(body));
  }

  const guards = cycleHeads(calls, [start, ...calls.keys()]);
  const unbounded = reach(reversed(calls), [...guards]);
  return { guards, unbounded, ...findLeftRecursion(leftCalls) };
}

function findLeftRecursion(graph: Graph): Pick<Recursion, "leftRecursive" | "leaders" | "tangles"> {
  const leftRecursive = new Set<string>();
  const leaders = new Set<string>();
  const tangles: string[][] = [];
  const callers = reversed(graph);

  for (const head of cycleHeads(graph, [...graph.keys()])) {
    if (leftRecursive.has(head)) continue;

    const above = reach(callers, [head]);
    const group = [...reach(graph, [head])].filter((name) => above.has(name));
    const leader = group.find((candidate) => {
      const others = group.filter((name) => name !== candidate);
      return cycleHeads(new Map(others.map((name) => [name, graph.get(name) ?? []])), others).size === 0;
    });

    for (const name of group) leftRecursive.add(name);
    if (leader) leaders.add(leader);
    else tangles.push(group);
  }
  return { leftRecursive, leaders, tangles };
}

/** The targets of the back edges of a depth-first search. Every cycle has one. */
function cycleHeads(graph: Graph, roots: string[]): Set<string> {
  const heads = new Set<string>();
  const open = new Set<string>();
  const seen = new Set<string>();
  const visit = (name: string): void => {
    if (open.has(name)) heads.add(name);
    if (seen.has(name)) return;

    seen.add(name);
    open.add(name);
    for (const callee of graph.get(name) ?? []) visit(callee);
    open.delete(name);
  };
  for (const root of roots) visit(root);
  return heads;
}

function reach(graph: Graph, roots: string[]): Set<string> {
  const reached = new Set(roots);
  for (const name of reached) {
    for (const next of graph.get(name) ?? []) reached.add(next);
  }
  return reached;
}

function reversed(graph: Graph): Graph {
  const callers: Graph = new Map([...graph.keys()].map((name) => [name, []]));
  for (const [name, callees] of graph) {
    for (const callee of callees) callers.get(callee)?.push(name);
  }
  return callers;
}
