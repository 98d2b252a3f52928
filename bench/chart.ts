/** Draws speeds, each against its own peer, as bars on a logarithmic scale. */

export interface Bar {
  /** Bars of one group stand together, under its name. */
  group: string;
  label: string;
  /** The peer's time over ours, so above 1 we are faster. */
  speed: number;
}

const WIDTH = 720;
const LABEL_WIDTH = 290;
const PLOT_WIDTH = 360;
const MARGIN = 16;
const ROW = 20;
const TICKS = [0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000];

export function chart(bars: readonly Bar[]): string {
  const speeds = bars.map(({ speed }) => speed);
  const lowest = TICKS.findLast((tick) => tick <= Math.min(...speeds, 1)) ?? Math.min(...speeds);
  const highest = TICKS.find((tick) => tick >= Math.max(...speeds, 3)) ?? Math.max(...speeds);
  const xOf = (speed: number): number =>
    Math.round(MARGIN + LABEL_WIDTH + (PLOT_WIDTH * Math.log(speed / lowest)) / Math.log(highest / lowest));

  const rows: string[] = [];
  let y = MARGIN + 2 * ROW;
  for (const [index, { group, label, speed }] of bars.entries()) {
    if (group !== bars[index - 1]?.group) {
      y += ROW * 1.4;
      rows.push(text(MARGIN, y, group, 'font-weight="bold"'));
    }

    y += ROW;
    const [left, right] = [xOf(Math.min(speed, 1)), xOf(Math.max(speed, 1))];
    const colour = speed >= 1 ? "#2a7ab0" : "#d08a2c";
    rows.push(
      text(MARGIN + 12, y, label),
      `<rect x="${left}" y="${y - 12}" width="${Math.max(right - left, 1)}" height="14" fill="${colour}"/>`,
      text(right + 6, y, `${speed.toFixed(speed < 10 ? 2 : 0)}×`),
    );
  }

  const height = y + MARGIN;
  const grid = TICKS.filter((tick) => tick >= lowest && tick <= highest).flatMap((tick) => [
    `<path d="M${xOf(tick)} ${MARGIN + 2 * ROW}V${y + 4}" stroke="${tick === 1 ? "#777" : "#e4e4e4"}"/>`,
    text(xOf(tick), MARGIN + 2 * ROW - 6, `${tick}×`, 'text-anchor="middle"'),
  ]);

  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="13">`,
    "<title>Speed against each peer</title>",
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    text(MARGIN, MARGIN + 10, "Speed against each peer. Right of 1× we are faster."),
    ...grid,
    ...rows,
    "</svg>\n",
  ].join("\n");
}

function text(x: number, y: number, content: string, attributes = ""): string {
  const escaped = content.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<text x="${x}" y="${y}" fill="#222" ${attributes}>${escaped}</text>`;
}
