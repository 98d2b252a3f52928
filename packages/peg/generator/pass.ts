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
import type { Pattern, Rule } from "../zpeg/format.ts";
import { Output, type Variant } from "./output.ts";
import { type Context, PatternEmitter } from "./patterns.ts";
import { PrecedenceEmitter } from "./precedence.ts";

export function generatePass(rules: RuleSet, recursion: Recursion, start: string, explains: boolean): string {
  const output = new Output(rules, recursion, explains);
  const whole: Pattern = {
    kind: "sequence",
    items: [{ kind: "bind", name: "root", item: { kind: "call", rule: start } }, { kind: "end" }],
  };
  const root = new PatternEmitter(output, whole).emit(whole, topContext(false), explains ? null : "result");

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
  return `function(functions,Refusal){"use strict";
var ${["text", "codes", "gaps", "first", "value", "notes", "room", "maxNesting", "innermost", ...state]};
${[...output.tables].map(([contents, name]) => `var ${name}=[${contents}];`).join("\n")}
function tooDeep(p){throw new Refusal(p,"this is nested too deeply; the limit is "+maxNesting+" levels");}
${functions.join("\n")}
return function(input,expectations){
({text,codes,gaps,maxNesting}=input);notes=expectations;room=maxNesting;innermost=-1;${reset}
try{let result,p=first=${rules.get(start).mode === "atomic" ? "input.begin" : "skip(input.begin)"};failed:{${root}return result;}}
finally{text="";${release}codes=gaps=value=notes=null;}
};}`;
}

function topContext(atomic: boolean): Context {
  return { atomic, fail: "break failed;", values: new Map(), texts: new Map() };
}

function emitSkip(output: Output): string {
  const items = ["WHITESPACE", "COMMENT"].flatMap((rule): Pattern[] =>
    output.rules.byName.has(rule) ? [{ kind: "call", rule }] : [],
  );
  if (items.length === 0) return "function skip(p){return p;}";

  const gap: Pattern = { kind: "repeat", item: { kind: "choice", items }, min: 0, max: null, separator: null };
  const code = output.silently(new PatternEmitter(output, gap).emit(gap, topContext(true), null));

  // A comment that nests builds a value, which must not replace that of the token before it.
  const nests = items.some((item) => item.kind === "call" && output.recursion.unbounded.has(item.rule));
  return `function skip(p){const from=p;${nests ? `const kept=value;${code}value=kept;` : code}gaps[p]=p-from;return p;}`;
}

function emitRule(output: Output, variant: Variant): string {
  const { name, rule } = variant;
  const { guards, leaders, leftRecursive } = output.recursion;

  let code = emitBody(output, variant);
  if (output.explains) code = labelled(output, rule, code);
  if (guards.has(rule.name)) code = counted(code);

  // While a left-recursive match grows, the rules on its cycle give a new answer each time.
  if (leaders.has(rule.name)) code = grown(output, variant, code);
  else if (guards.has(rule.name) && !leftRecursive.has(rule.name)) code = remembered(output, variant, code);

  return `function ${name}(p${rule.body.kind === "precedence" ? ",min" : ""}){const from=p;${code}return p;}`;
}

/** The statements run to their end, and leave -1 in `p` if the rule does not match. */
function emitBody(output: Output, variant: Variant): string {
  const { rule, builds } = variant;
  const { body } = rule;
  const context = topContext(variant.atomic);
  const patterns = new PatternEmitter(output, body);

  let code: string;
  if (body.kind === "precedence") {
    code = new PrecedenceEmitter(output, patterns, variant, context).emit(body);
  } else {
    const pattern: Pattern = output.rules.givesText(rule) ? { kind: "token", item: body } : body;
    code = patterns.scoped(pattern, context, builds ? "result" : null);
  }
  return `done:{failed:{let result=null;${code}${builds ? "value=result;" : ""}break done;}p=-1;}`;
}

/** A token fails as a whole. A rule with a label stands for whatever it expected at its start. */
function labelled(output: Output, rule: Rule, code: string): string {
  const isToken = rule.mode === "atomic" && !output.recursion.unbounded.has(rule.name);
  const note = `if(p<0)${output.expect(rule.label ?? rule.name.replaceAll("_", " "), "from")}`;
  if (isToken) return output.silently(code) + note;
  return rule.label === null ? code : `const mark=notes.mark(p);${code}notes.forget(from,mark);${note}`;
}

/** Rules that begin at the same place are one level of nesting. */
function counted(code: string): string {
  const enter = "const outer=innermost;if(p>outer){innermost=p;if(room--<0)tooDeep(p);}";
  return `${enter}${code}if(from>outer){innermost=outer;room++;}`;
}

/** A result that was found in silence has noted nothing, so it cannot stand for one that would have. */
function memoKey(output: Output, { rule: { body } }: Variant): string {
  const place = body.kind === "precedence" ? `(p*${body.levels.length + 1}+min)` : "p";
  return output.explains ? `${place}*2+(notes.silence>0?1:0)` : place;
}

function recall(memo: string): string {
  return `const known=${memo}.get(key);if(known!==undefined){value=known.value;return known.end;}`;
}

function remembered(output: Output, variant: Variant, code: string): string {
  const memo = `memo_${variant.name}`;
  const reached = `reached_${variant.name}`;
  const lookUp = `let key=-1;if(p>${reached})${reached}=p;else{key=${memoKey(output, variant)};${recall(memo)}}`;
  return `${lookUp}${code}if(key>=0)${memo}.set(key,{end:p,value});`;
}

/** The rule first finds that it fails here, and is then run on its own last match for as long as that grows. */
function grown(output: Output, variant: Variant, code: string): string {
  const memo = `memo_${variant.name}`;
  return [
    `const key=${memoKey(output, variant)};${recall(memo)}`,
    `const best={end:-1,value:null};${memo}.set(key,best);`,
    `for(;;){p=from;${code}if(p<=best.end)break;best.end=p;best.value=value;}`,
    "p=best.end;value=best.value;",
  ].join("");
}
