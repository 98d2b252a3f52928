/** The readers of `.zyn` and `.zpeg`. A grammar that is accepted must survive saving, and is used on real sources. */
import { LanguageGrammar, ZyntaxRuntime } from "../../packages/embed/index.ts";
import { corpusOf } from "../corpus.ts";
import { mutateBytes, mutateJson, mutateText } from "../mutate.ts";
import { refusalOf, type Target } from "../target.ts";
import { LIMITS } from "./sources.ts";

const SAMPLES = 3;

let saved: string[] | undefined;

export const zynTarget: Target = {
  name: "zyn",
  extension: ".zyn",
  share: 2,
  generate: (random) => mutateText(random, corpusOf(".zyn")),
  check: (path) => checkGrammar(() => LanguageGrammar.compileZynFile(path)),
};

export const zpegTarget: Target = {
  name: "zpeg",
  extension: ".zpeg",
  share: 1,
  generate(random) {
    saved ??= corpusOf(".zyn").map((text) => LanguageGrammar.compileZyn(text.toString()).toJson());
    const json = random.pick(saved);
    return random.oneIn(8) ? mutateBytes(random, Buffer.from(json)) : mutateJson(random, json);
  },
  check: (path) => checkGrammar(() => LanguageGrammar.load(path)),
};

function checkGrammar(read: () => LanguageGrammar): boolean {
  const accepted: LanguageGrammar[] = [];
  if (refusalOf(() => accepted.push(read()))) return false;

  const [grammar] = accepted;
  const json = grammar.toJson();
  if (LanguageGrammar.fromJson(json).toJson() !== json)
    throw new Error("the grammar changes when it is saved and read");

  const corpus = corpusOf(grammar.fileExtensions[0] ?? ".calc");
  const ignore = () => {};
  using runtime = new ZyntaxRuntime({ limits: LIMITS, stdout: ignore, stderr: ignore, onWarning: ignore });
  for (let index = 0; index < SAMPLES; index++) {
    const source = corpus[(json.length + index) % corpus.length]?.toString() ?? "1 + 2";
    refusalOf(() => runtime.compileWithGrammar(grammar, source));
  }
  return true;
}
