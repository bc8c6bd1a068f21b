let lastSecond = NaN;
let lastText = '';

/** `2026-01-15T10:00:00`, in UTC. Formatting a date is slow, and most events share their second with the last. */
function secondText(time: number): string {
  const second = Math.floor(time / 1000);
  if (second !== lastSecond) {
    lastText = new Date(second * 1000).toISOString().slice(0, -'.000Z'.length);
    lastSecond = second;
  }
  return lastText;
}

/** As `toISOString` writes it. */
export function isoTime(time: number): string {
  const whole = Math.trunc(time);
  const milliseconds = whole - Math.floor(whole / 1000) * 1000;
  return `${secondText(whole)}.${String(milliseconds).padStart(3, '0')}Z`;
}

/** Without the milliseconds. `zone` is one of the two ways to write UTC. */
export function wholeSeconds(time: number, zone: 'Z' | '+00:00'): string {
  return secondText(Math.trunc(time)) + zone;
}
