/** The host's time zone. A moment is in seconds since the Unix epoch. */

/** A little inside the range of `Date`. The rules at its ends stand for everything beyond. */
const MAX_SECONDS = 8.6e12;

function dateOf(moment: number): Date {
  return new Date(Math.max(-MAX_SECONDS, Math.min(moment || 0, MAX_SECONDS)) * 1000);
}

function offsetOf(date: Date): number {
  return Math.round(date.getTimezoneOffset() * -60);
}

/** Seconds east of Greenwich. */
export function zoneOffset(moment: number): number {
  return offsetOf(dateOf(moment));
}

/** The same without daylight saving, which is in force in at most one of January and July. */
export function standardOffset(moment: number): number {
  const date = dateOf(moment);
  const inMonth = (month: number): number => offsetOf(new Date(date.setUTCMonth(month, 1)));

  return Math.min(inMonth(0), inMonth(6));
}

export function zoneName(moment: number): string {
  const parts = new Intl.DateTimeFormat("en-US", { timeZoneName: "short" }).formatToParts(dateOf(moment));

  return parts.find(({ type }) => type === "timeZoneName")?.value ?? "";
}
