/** Decides which steps of a new top level run. Those that do not are the state that a reload keeps. */
import { Kind, NIL } from "../../hir/index.ts";
import { isObjectKind, kindOf, type Value } from "../dynamic/bits.ts";
import { type Outline, ownerOf, rootOf, type Step } from "./outline.ts";

/** What a place holds now. Undefined for a variable that the module does not have, or no longer has. */
export type Lookup = (place: string) => Value | undefined;

/** `before` has an outline for each source that has been loaded into the module. */
export function stepsToRun(before: readonly Outline[], after: Outline, lookup: Lookup): Set<Step> {
  const isKnown = knownSteps(before, after);
  const defined = new Set(before.flatMap(({ steps }) => steps.map(({ place }) => place)));
  const isState = (place: string): boolean => [after, ...before].some(({ state }) => state.has(place));

  const running = new Set<Step>();
  /** The places that get another value, and those that get the same again because the old one is gone. */
  const changed = new Set<string>();
  const revived = new Set<string>();
  const needed = new Set([...after.shared].map(rootOf));
  const isFresh = (place: string | null): boolean => place !== null && changed.has(place);
  const reads = (step: Step, places: Set<string>): boolean => [...step.reads].some((place) => places.has(place));

  const judge = (step: Step): Set<string> | undefined => {
    const { place } = step;
    if (place === null) {
      const fills = [...step.reads].some((name) => revived.has(name) && after.shared.has(name));
      return !isKnown.has(step) || reads(step, changed) || fills ? changed : undefined;
    }

    const value = lookup(place);
    if (isFresh(ownerOf(place))) return changed;
    if (value === undefined) {
      if (!isKnown.has(step) || reads(step, changed)) return changed;
      return needed.has(rootOf(place)) ? revived : undefined;
    }
    if (isState(place)) return value === NIL && !defined.has(place) ? changed : undefined;
    if (!isKnown.has(step) || isFresh(place) || step.reads.has(place)) return changed;
    return reads(step, changed) && !hasIdentity(value) ? changed : undefined;
  };

  // A step that runs may need one before it to run too, so this goes round until nothing is added.
  for (let count = -1; count !== running.size; ) {
    count = running.size;
    for (const step of after.steps) {
      const effect = running.has(step) ? undefined : judge(step);
      if (effect === undefined) continue;

      running.add(step);
      for (const place of step.reads) needed.add(rootOf(place));
      for (const place of step.writes) if (!isState(place)) effect.add(place);
      if (step.place === null) continue;

      needed.add(rootOf(step.place));
      if (step.function === null && !step.reads.has(step.place)) effect.add(step.place);
    }
  }
  return running;
}

/** The steps that the old top level had too. One that it had twice may be matched twice. */
function knownSteps(before: readonly Outline[], after: Outline): Set<Step> {
  const keyOf = ({ place, text }: Step): string => `${place ?? ""}=${text}`;
  const counts = new Map<string, number>();
  for (const step of before.flatMap(({ steps }) => steps)) counts.set(keyOf(step), (counts.get(keyOf(step)) ?? 0) + 1);

  return new Set(
    after.steps.filter((step) => {
      const left = counts.get(keyOf(step)) ?? 0;
      counts.set(keyOf(step), left - 1);
      return left > 0;
    }),
  );
}

function hasIdentity(value: Value): boolean {
  const kind = kindOf(value);
  return isObjectKind(kind) && kind !== Kind.string && kind !== Kind.integer && kind !== Kind.function;
}

/** The places that the old source defined and the new one does not, other than state. */
export function removedPlaces(before: readonly Outline[], after: Outline): string[] {
  const remaining = new Set(after.steps.flatMap(({ place, writes }) => [place, ...writes]));
  const isState = (place: string): boolean => [after, ...before].some(({ state }) => state.has(place));

  return before
    .flatMap(({ steps }) => steps.flatMap(({ place }) => place ?? []))
    .filter((place) => !remaining.has(place) && !isState(place));
}
