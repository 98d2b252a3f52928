export interface Row {
  label: string;
  /** By column. A run that failed has no entry. */
  times: Map<string, number | undefined>;
}

const MISSING = "-";

/** Markdown, so that a table can go into the docs as it is. */
export function printTable(title: string, header: string[], rows: string[][]): void {
  const widths = header.map((_, column) => Math.max(...[header, ...rows].map((row) => row[column].length)));
  const line = (row: string[]) =>
    `| ${row.map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]))).join(" | ")} |`;
  const rule = `|${widths.map((width, column) => `${"-".repeat(width + 1)}${column === 0 ? "-" : ":"}`).join("|")}|`;

  console.log(["", title, "", line(header), rule, ...rows.map(line)].join("\n"));
}

/** Each time with its ratio to the `peer` column, and the geometric mean of each column's ratios. */
export function printComparison(title: string, columns: string[], peer: string, rows: Row[]): void {
  const ratio = ({ times }: Row, column: string) => (times.get(column) ?? Number.NaN) / (times.get(peer) ?? Number.NaN);

  const cell = (row: Row, column: string): string => {
    const time = row.times.get(column)?.toFixed(0) ?? MISSING;

    return column === peer || Number.isNaN(ratio(row, column)) ? time : `${time} (${times(ratio(row, column))})`;
  };

  printTable(
    title,
    ["", ...columns],
    [
      ...rows.map((row) => [row.label, ...columns.map((column) => cell(row, column))]),
      ["geometric mean", ...columns.map((column) => times(geometricMean(rows.map((row) => ratio(row, column)))))],
    ],
  );
}

/** The peer's time over the column's, as a geometric mean. */
export function speedOf(rows: Row[], column: string, peer: string): number {
  return geometricMean(rows.map(({ times }) => (times.get(peer) ?? Number.NaN) / (times.get(column) ?? Number.NaN)));
}

export function times(ratio: number): string {
  return Number.isNaN(ratio) ? MISSING : `${ratio.toFixed(2)}x`;
}

/** A failed run makes the mean NaN. Leaving it out would flatter the rest. */
function geometricMean(ratios: number[]): number {
  return Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
}
