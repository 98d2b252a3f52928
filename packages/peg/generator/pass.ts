/**
 * Generates the source of a `PassFactory`.
 *
 * A rule is a function from a position to the position after its match, or -1, and leaves what it built in `value`.
 *
 * Only the rules that break cycles remember results, and only at places that they come back to: a call beyond all
 * earlier ones is the first there. So text that needs no backtracking pays one comparison, and no such rule runs more
 * than twice at one place, which keeps nested brackets linear.
 */
import type { Recursion } from "../analysis/recursion.ts";
import type { RuleSet } from "../analysis/rule-set.ts";
import type { Pattern } from "../zpeg/format.ts";
import { descendants } from "../zpeg/traverse.ts";
import { Output, type Variant } from "./output.ts";
import { type Context, PatternEmitter } from "./patterns.ts";
import { PrecedenceEmitter } from "./precedence.ts";

export function generatePass(rules: RuleSet, recursion: Recursion, start: string): string {
  const output = new Output(rules, recursion);
  const whole: Pattern = {
    kind: "sequence",
    items: [{ kind: "bind", name: "root", item: { kind: "call", rule: start } }, { kind: "end" }],
  };
  const root = new PatternEmitter(output, whole).emit(whole, topContext(false), "result");

  const functions = [emitSkip(output)];
  for (const variant of output.variants.values()) functions.push(emitRule(output, variant));

  const variants = [...output.variants.values()];
  const remembering = variants.filter(
    ({ rule }) => recursion.guards.has(rule.name) || recursion.leaders.has(rule.name),
  );
  const state = remembering.flatMap(({ name }) => [`reached_${name}`, `memo_${name}`]);
  const reset = remembering.map(({ name }) => `reached_${name}=-1;memo_${name}=new Map();`).join("");
  const release = remembering.map(({ name }) => `memo_${name}=`).join("");

  // The state is declared with `var`, which spares each use a check that it has been initialised.
  return `function(functions,Refusal,table,checkpoint){"use strict";
var ${["text", "codes", "gaps", "first", "value", "room", "maxNesting", "innermost", ...state]};
${[...output.tables].map(([contents, name]) => `var ${name}=table([${contents}]);`).join("\n")}
function tooDeep(p){throw new Refusal(p,"this is nested too deeply; the limit is "+maxNesting+" levels");}
${functions.join("\n")}
return function(input){
({text,codes,gaps,maxNesting}=input);room=maxNesting;innermost=-1;${reset}
try{let result,p=first=${rules.get(start).mode === "atomic" ? "input.begin" : "skip(input.begin)"};failed:{${root}return result;}}
finally{text="";${release}codes=gaps=value=null;}
};}`;
}

function topContext(atomic: boolean, fail = "break failed;"): Context {
  return { atomic, fail, values: new Map(), texts: new Map() };
}

function emitSkip(output: Output): string {
  const gap = output.rules.gap();
  if (gap.kind === "literal") return "function skip(p){checkpoint();return p;}";

  const code = new PatternEmitter(output, gap).emit(gap, topContext(true), null);

  // A comment that nests builds a value, which must not replace that of the token before it.
  const nests = descendants(gap).some((part) => part.kind === "call" && output.recursion.unbounded.has(part.rule));
  const loop = nests ? `const kept=value;${code}value=kept;` : code;

  // Many tokens have nothing to skip after them.
  const { first } = output.rules.opening(gap);
  const none = `if(${output.isNotIn(first)}){gaps[p]=0;return p;}`;
  return `function skip(p){checkpoint();${none}const from=p;${loop}gaps[p]=p-from;return p;}`;
}

function emitRule(output: Output, variant: Variant): string {
  const { name, rule } = variant;
  const { guards, leaders, leftRecursive } = output.recursion;

  const header = `function ${name}(p${rule.body.kind === "precedence" ? ",min" : ""})`;
  output.beginFunction();
  if (!guards.has(rule.name) && !leaders.has(rule.name))
    return `${header}{${emitBody(output, variant, "return -1;")}return p;}`;

  // From here on, `code` runs to its end, and leaves -1 in `p` if the rule does not match.
  let code = `done:{failed:{${emitBody(output, variant, "break failed;")}break done;}p=-1;}`;
  if (guards.has(rule.name)) code = counted(code);

  // While a left-recursive match grows, the rules on its cycle give a new answer each time.
  if (leaders.has(rule.name)) code = grown(variant, code);
  else if (guards.has(rule.name) && !leftRecursive.has(rule.name)) code = remembered(variant, code);

  return `${header}{const from=p;${code}return p;}`;
}

function emitBody(output: Output, variant: Variant, fail: string): string {
  const { rule, builds } = variant;
  const { body } = rule;
  const context = topContext(variant.atomic, fail);
  const patterns = new PatternEmitter(output, body);

  let code: string;
  if (body.kind === "precedence") {
    code = new PrecedenceEmitter(output, patterns, variant, context).emit(body);
  } else {
    const pattern: Pattern = output.rules.givesText(rule) ? { kind: "token", item: body } : body;
    code = patterns.scoped(pattern, context, builds ? "result" : null);
  }
  return builds ? `let result;${code}value=result;` : code;
}

/** Rules that begin at the same place are one level of nesting. */
function counted(code: string): string {
  const enter = "const outer=innermost;if(p>outer){innermost=p;if(room--<0)tooDeep(p);}";
  return `${enter}${code}if(from>outer){innermost=outer;room++;}`;
}

function memoKey({ rule: { body } }: Variant): string {
  return body.kind === "precedence" ? `p*${body.levels.length + 1}+min` : "p";
}

function recall(memo: string): string {
  return `const known=${memo}.get(key);if(known!==undefined){value=known.value;return known.end;}`;
}

function remembered(variant: Variant, code: string): string {
  const memo = `memo_${variant.name}`;
  const reached = `reached_${variant.name}`;
  const lookUp = `let key=-1;if(p>${reached})${reached}=p;else{key=${memoKey(variant)};${recall(memo)}}`;
  return `${lookUp}${code}if(key>=0)${memo}.set(key,{end:p,value});`;
}

/** The rule first finds that it fails here, and is then run on its own last match for as long as that grows. */
function grown(variant: Variant, code: string): string {
  const memo = `memo_${variant.name}`;
  return [
    `const key=${memoKey(variant)};${recall(memo)}`,
    `const best={end:-1,value:null};${memo}.set(key,best);`,
    `for(;;){p=from;${code}if(p<=best.end)break;best.end=p;best.value=value;}`,
    "p=best.end;value=best.value;",
  ].join("");
}
