import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { runSamples, samplesOf } from "./samples.ts";

const PAGES = ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)];

const LINK = /\]\((?!https?:)([^)#\s]*)(?:#([^)\s]+))?\)/g;
/** A path from the root. One with a placeholder or a wildcard in it does not match. */
const PATH = /(?<=[`\s])(?:bench|docs|examples|fuzz|grammars|languages|packages|scripts)\/[\w./-]*[\w/](?=[`\s])/g;
/** Made by a run of the benchmarks or the fuzzer. */
const OUTPUT = /^(bench\/\.cache|fuzz\/findings)/;

const read = (page: string) => readFileSync(page, "utf8");

function anchorsOf(page: string): string[] {
  return [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

describe.each(PAGES)("%s", (page) => {
  it("links only to pages and headings that exist", () => {
    const prose = read(page).replace(/```[\s\S]*?```|`[^`]*`/g, "");
    const broken = [...prose.matchAll(LINK)].filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
    });

    expect(broken.map(([link]) => link)).toEqual([]);
  });

  it("names only files that exist", () => {
    const paths = read(page).match(PATH) ?? [];

    expect(paths.filter((path) => !OUTPUT.test(path) && !existsSync(path))).toEqual([]);
  });
});

describe("the samples", () => {
  const samples = PAGES.flatMap((page) => samplesOf(page, read(page)));
  const wrong = samplesOf("wrong", "```js\n[1, 2]; // [1, 2]\n6 * 7; // 43\n```\n```js\nif (false) 1; // 1\n```");
  let failures: Record<string, string | null>;

  beforeAll(() => {
    failures = runSamples([...samples, ...wrong]);
  }, 120_000);

  it.each(samples)("$place runs, and gives the results that it shows", ({ place }) => {
    expect(failures[place]).toBeNull();
  });

  it("fail for a wrong result, and for one that is never reached", () => {
    expect(wrong.map(({ place }) => failures[place])).toEqual([
      expect.stringMatching(/line 3.*42.*43/s),
      expect.stringContaining("line 6 was never reached"),
    ]);
  });
});
