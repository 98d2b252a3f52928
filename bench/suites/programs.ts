import { readdirSync, readFileSync } from "node:fs";
import { type Contender, inRepository, race, zyntax } from "../measure.ts";
import { printComparison, speedOf } from "../report.ts";
import type { Suite } from "../suite.ts";

const TIERS = ["baseline", "standard", "optimized"];

/** A native implementation of a language. */
export interface Peer {
  name: string;
  executable: string;
  /** The programs that it cannot run. */
  except?: string[];
}

/** The names of the programs in a language's folder. */
export function programsOf(language: string): string[] {
  return readdirSync(inRepository("bench", language))
    .filter((file) => file.endsWith(`.${language}`))
    .map((file) => file.slice(0, file.lastIndexOf(".")));
}

export function program(language: string, name: string): { file: string; expected: string } {
  return {
    file: inRepository("bench", language, `${name}.${language}`),
    expected: readFileSync(inRepository("bench", language, `${name}.expected`), "utf8"),
  };
}

/** Races a language's programs at each tier. Times are compared with the first peer's. */
export function programSuite(language: string, findPeers: () => Peer[]): Suite {
  return {
    name: language,
    cases: () => programsOf(language),

    run(cases, { rounds, quick }) {
      const tiers = quick ? [] : TIERS;
      const peers = findPeers().slice(0, quick ? 1 : undefined);
      const columns = [...tiers, "adaptive", ...peers.map(({ name }) => name)];
      const reference = peers[0]?.name ?? "adaptive";

      const rows = cases.map((label) => {
        const { file, expected } = program(language, label);
        const contenders: Contender[] = [
          ...tiers.map((tier) => ({ name: tier, command: zyntax("run", "--tier", tier, file), expected })),
          { name: "adaptive", command: zyntax("run", file), expected },
          ...peers
            .filter(({ except }) => !except?.includes(label))
            .map(({ name, executable }) => ({ name, command: [executable, file], expected })),
        ];
        const timings = race(label, contenders, rounds);
        return { label, times: new Map([...timings].map(([name, { processMs }]) => [name, processMs])) };
      });

      const title = `Milliseconds for the whole process. Below 1x is faster than ${reference}.`;
      printComparison(title, columns, reference, rows);
      if (peers.length === 0) return [];

      const group = `Our ${rows.length} programs against ${reference}`;
      return [...tiers, "adaptive"].map((label) => ({ group, label, speed: speedOf(rows, label, reference) }));
    },
  };
}
