import type { FunctionProfile, Profile } from "../embed/index.ts";

/** Past these a row says little, and the report stops fitting on a screen. */
const MAX_FUNCTIONS = 20;
const MAX_LINES = 3;
const MAX_FALL_BACKS = 10;

/** What `zyntax run --profile` prints. */
export function profileText(profile: Profile): string {
  const { totalMs, functions, fallBacks } = profile;
  const row = (ms: number, tier: string, what: string): string =>
    `${ms.toFixed(1).padStart(9)} ${((100 * ms) / (totalMs || 1)).toFixed(1).padStart(5)}%  ${tier.padEnd(9)}  ${what}`;

  const rowsOf = ({ name, file, ms, tier, lines }: FunctionProfile): string[] => [
    row(ms, tier, `${name} (${file}:${lines[0].line})`),
    ...(lines.length > 1 ? lines.slice(0, MAX_LINES).map((each) => row(each.ms, "", `  ${file}:${each.line}`)) : []),
  ];
  const others = functions.slice(MAX_FUNCTIONS);
  const othersMs = others.reduce((sum, { ms }) => sum + ms, 0);

  return [
    `profile: ${totalMs.toFixed(1)} ms`,
    "       ms  share  tier       function and lines",
    ...functions.slice(0, MAX_FUNCTIONS).flatMap(rowsOf),
    ...(others.length > 0 ? [row(othersMs, "", `(${others.length} more)`)] : []),
    row(profile.libraryMs, "", "(library)"),
    row(profile.collectingMs, "", "(collecting)"),
    row(profile.compilingMs, "", "(compiling)"),
    "",
    fallBacks.length === 0 ? "nothing fell back" : "fell back to baseline:",
    ...fallBacks
      .slice(0, MAX_FALL_BACKS)
      .map((each) => `${String(each.count).padStart(9)}x ${each.function} (${each.file}:${each.line}): ${each.reason}`),
    "",
  ].join("\n");
}
