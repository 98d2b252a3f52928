/** Reads saved frames as places in the source. */
import type { Frame, RuntimeError } from "../../../diagnostics/index.ts";
import type { Site } from "../../../hir/index.ts";
import { Address, FrameField, RunnerField } from "../../../wasm-backend/index.ts";
import type { Versions } from "../version.ts";
import { countFrames, type FrameRange, findFrame, resumerOf } from "./fiber.ts";
import { guestAt, guestFrames, runningGuest } from "./guest-fibers.ts";

/** A longer trace loses its middle: the ends say where it failed and how it began. */
const INNERMOST_FRAMES = 40;
const OUTERMOST_FRAMES = 10;
/** Looking up every frame of a deep stack would overrun a deadline. This many at each end leave room for hidden ones. */
const READ_FRAMES = 1000;

export function frameOf({ function: name, source, offset }: Site): Frame {
  return { function: name, file: source.file, line: source.position(offset).line };
}

/** Visits a site and those that it is inlined into, but not hidden ones, until `visit` returns true. */
export function someCall(innermost: Site | null, visit: (site: Site) => boolean): boolean {
  for (let site = innermost; site !== null; site = site.caller) if (!site.source.isHidden && visit(site)) return true;
  return false;
}

/** The same for every frame, innermost first. `visitCatcher` is told of each catcher among them. */
export function visitCalls(
  view: DataView,
  versions: Versions,
  ranges: FrameRange[],
  visit: (site: Site) => boolean,
  visitCatcher?: () => boolean,
): void {
  const visitFrame = (frame: number): boolean => {
    if (visitCatcher && resumerOf(view, frame) === Address.catcherCode) return visitCatcher();

    const point = versions.point(resumerOf(view, frame), view.getUint32(frame + FrameField.point, true));
    return point !== undefined && someCall(point.site, visit);
  };
  ranges.some((range) => findFrame(view, range, visitFrame) !== undefined);
}

/** Adds the frames in `ranges`, and those of the fiber that they run, to those that the error has from further in. */
export function appendTrace(error: RuntimeError, view: DataView, versions: Versions, ranges: FrameRange[]): void {
  const { frames } = error;
  const ring: Site[] = [];
  let count = 0;

  const ends = innermostAndRoot(view, ranges).flatMap((range) => withoutMiddle(view, range));
  visitCalls(view, versions, ends, (site) => {
    if (frames.length < INNERMOST_FRAMES) frames.push(frameOf(site));
    else ring[count++ % OUTERMOST_FRAMES] = site;
    return false;
  });

  const oldest = count % OUTERMOST_FRAMES;
  frames.push(...[...ring.slice(oldest), ...ring.slice(0, oldest)].map(frameOf));
  frames.splice(INNERMOST_FRAMES, frames.length - INNERMOST_FRAMES - OUTERMOST_FRAMES);
}

function withoutMiddle(view: DataView, range: FrameRange): FrameRange[] {
  const count = countFrames(view, range);
  if (count <= 2 * READ_FRAMES) return [range];

  const frameAt = (index: number): number => {
    let passed = 0;
    return findFrame(view, range, () => passed++ === index) ?? range.end;
  };
  return [
    { start: range.start, end: frameAt(READ_FRAMES) },
    { start: frameAt(count - READ_FRAMES), end: range.end },
  ];
}

/** The frames of one guest fiber, or of the root if that is 0. `saved` are all that the host holds for this call. */
export function framesOfFiber(view: DataView, saved: FrameRange, guest: number): FrameRange[] {
  if (runningGuest(view) === 0) return [guest === 0 ? saved : guestFrames(view, guest)];

  for (const [owner, ranges] of byFiber(view, [saved])) if (owner === guest) return ranges;
  return [guestFrames(view, guest)];
}

/** Splits the host's frames at each runner, and adds those that its fiber holds itself. The last are the root's. */
function* byFiber(view: DataView, ranges: FrameRange[]): Generator<[guest: number, FrameRange[]]> {
  let above: FrameRange[] = [];
  for (let { start, end } of ranges) {
    const isRunner = (frame: number): boolean =>
      resumerOf(view, frame) === Address.runnerCode && frame + RunnerField.size <= end;

    for (;;) {
      const runner = findFrame(view, { start, end }, isRunner);
      above.push({ start, end: runner ?? end });
      if (runner === undefined) break;

      const guest = guestAt(view, runner + RunnerField.fiber);
      yield [guest, [...above, guestFrames(view, guest)]];
      above = [];
      start = runner + RunnerField.size;
    }
  }
  yield [0, above];
}

/** The fibers between them are left out, as they are when an error passes through them one by one. */
function innermostAndRoot(view: DataView, ranges: FrameRange[]): FrameRange[] {
  let first: FrameRange[] | undefined;
  let last: FrameRange[] = [];
  for (const [, frames] of byFiber(view, ranges)) {
    if (first === undefined) first = frames;
    else last = frames;
  }
  return [...(first ?? []), ...last];
}
