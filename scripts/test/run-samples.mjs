// Runs what samples.ts has put in the working directory, and writes one line for each sample to descriptor 3.
import { mkdirSync, readFileSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { inspect, isDeepStrictEqual } from "node:util";

const root = process.cwd();

async function run({ code, results }, folder) {
  const unreached = new Set(results);
  const wrong = [];

  // It does not throw, since the sample might catch that.
  globalThis.checkResult = (line, actual, expected) => {
    unreached.delete(line);
    if (!isDeepStrictEqual(actual, expected))
      wrong.push(`line ${line} gives ${inspect(actual)}, not ${inspect(expected)}`);
  };

  mkdirSync(folder);
  process.chdir(folder);
  writeFileSync("sample.mjs", code);

  try {
    await import(pathToFileURL("sample.mjs"));
  } catch (error) {
    return inspect(error);
  }
  return [...wrong, ...[...unreached].map((line) => `line ${line} was never reached`)].join("\n") || null;
}

for (const [index, sample] of JSON.parse(readFileSync("samples.json", "utf8")).entries()) {
  writeSync(3, `${JSON.stringify([sample.place, await run(sample, join(root, String(index)))])}\n`);
}
