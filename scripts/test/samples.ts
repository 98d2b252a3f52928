/**
 * Runs the `js` blocks of a page. Each is a whole ES module, with an empty folder as its working directory. A statement
 * of the form `expression; // value`, where the comment is a JavaScript literal, is checked by deep equality.
 */
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import ts from "typescript";

export interface Sample {
  /** `page:line`, of its opening fence. */
  place: string;
  code: string;
  /** The lines of the page that state a result. */
  results: number[];
}

const BLOCK = /^```js\n([\s\S]*?)^```/gm;
/** Any other comment is prose. */
const RESULT = /^ *\/\/ ((?:[-\d"'[{]|(?:true|false|null|undefined|NaN|Infinity)$|new [A-Z]).*)/m;

const lineAt = (text: string, offset: number) => text.slice(0, offset).split("\n").length;

export function samplesOf(page: string, text: string): Sample[] {
  return [...text.matchAll(BLOCK)].map(({ 1: code, index }) => {
    const fence = lineAt(text, index);
    return { place: `${page}:${fence}`, ...withChecks(code, fence) };
  });
}

function withChecks(source: string, fence: number): Omit<Sample, "place"> {
  const results: number[] = [];
  let code = "";
  let copied = 0;

  const visit = (node: ts.Node): void => {
    const value = ts.isExpressionStatement(node) && RESULT.exec(source.slice(node.end).split("\n", 1)[0])?.[1];
    if (!value) {
      ts.forEachChild(node, visit);
      return;
    }

    const line = fence + lineAt(source, node.end);
    results.push(line);
    code += `${source.slice(copied, node.getStart())}checkResult(${line}, (${node.expression.getText()}), (${value}));`;
    copied = node.end;
  };
  visit(ts.createSourceFile("sample.js", source, ts.ScriptTarget.Latest, true));

  return { code: code + source.slice(copied), results };
}

/** By place: why the sample failed, or null. They share one process, which uses the built package. */
export function runSamples(samples: Sample[]): Record<string, string | null> {
  const folder = mkdtempSync(join(tmpdir(), "zyntax-samples-"));

  try {
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(process.cwd(), join(folder, "node_modules/zyntax-wasm"), "junction");
    symlinkSync(join(process.cwd(), "node_modules/wabt"), join(folder, "node_modules/wabt"), "junction");
    writeFileSync(join(folder, "samples.json"), JSON.stringify(samples));

    const { status, stderr, output } = spawnSync(process.execPath, [join(import.meta.dirname, "run-samples.mjs")], {
      cwd: folder,
      encoding: "utf8",
      stdio: ["ignore", "ignore", "pipe", "pipe"],
      timeout: 110_000,
    });
    if (status !== 0) throw new Error(`the samples' process did not end well, after:\n${output[3]}\n${stderr}`);

    const lines = (output[3] as string).trimEnd().split("\n");
    return Object.fromEntries(lines.map((line) => JSON.parse(line)));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
