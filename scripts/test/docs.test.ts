import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";

const PAGES = ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)];

const LINK = /\]\((?!https?:)([^)#\s]*)(?:#([^)\s]+))?\)/g;
/** A path from the root. One with a placeholder or a wildcard in it does not match. */
const PATH = /(?<=[`\s])(?:bench|docs|examples|grammars|languages|packages|scripts)\/[\w./-]*[\w/](?=[`\s])/g;
/** Made by a benchmark run. */
const CACHE = "bench/.cache";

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

    expect(paths.filter((path) => !path.startsWith(CACHE) && !existsSync(path))).toEqual([]);
  });
});

it.each(["README.md", "docs/api.md"])("gives the answer that the first example of %s shows", (page) => {
  const [, steps, last, answer] = /```js\n([^`]*(?:`[^`]+`[^`]*)*?)^(.*); \/\/ (.*)\n```/m.exec(read(page)) ?? [];
  const script = `${steps}console.log(${last});`;

  expect(execFileSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" })).toBe(
    `${answer}\n`,
  );
});
