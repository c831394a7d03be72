const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)? ?(Z|[+-]\d\d:?\d\d)?)?$/i;
/** The portal's CSV in US English. Other locales put the day first, and are not guessed at. */
const US = /^(\d\d?)\/(\d\d?)\/(\d{4}),?\s(\d\d?):(\d\d)(:\d\d(?:\.\d+)?)?\s([AP])M$/;
/** With dots, the day comes first in every locale. */
const DOTTED = /^(\d\d?)\.(\d\d?)\.(\d{4}),? (\d\d?)(:.*)$/;
/** As JavaScript prints a date: `Mon Jun 01 2026 15:00:00 GMT+0200 (…)`. */
const BROWSER = /^\w{3} \w{3} \d\d \d{4} \d\d:\d\d:\d\d GMT[+-]\d{4}\b/;
const WINDOWS_POWERSHELL = /^\/Date\((\d+)\)\/$/;

export const DAY = 24 * 60 * 60 * 1000;

/**
 * Milliseconds since 1970. A time without a zone is UTC, as the log's own are, or else `local`
 * to this machine.
 */
export function timeOf(text: string, local: boolean = false): number | undefined {
  const ticks = WINDOWS_POWERSHELL.exec(text);
  if (ticks) return Number(ticks[1]);
  if (BROWSER.test(text)) return Date.parse(text) || undefined;
  const [, date, minutes = '00:00', seconds = ':00', zone = local ? '' : 'Z'] =
    ISO.exec(fromDotted(fromUs(text))) ?? [];
  const time = Date.parse(`${date}T${minutes}${seconds}${zone.toUpperCase()}`);
  if (Number.isNaN(time)) return undefined;
  // `Date.parse` rolls 30 February over into March.
  return new Date(date).getUTCDate() === Number(date.slice(8)) ? time : undefined;
}

function fromUs(text: string): string {
  const parts = US.exec(text);
  if (!parts) return text;
  const [, month, day, year, hour, minute, seconds = '', half] = parts;

  const hours = (Number(hour) % 12) + (half === 'P' ? 12 : 0);
  return `${year}-${two(month)}-${two(day)}T${two(hours)}:${minute}${seconds}`;
}

function fromDotted(text: string): string {
  const [, day, month, year, hour, rest] = DOTTED.exec(text) ?? [];
  return day ? `${year}-${two(month)}-${two(day)}T${two(hour)}${rest}` : text;
}

function two(number: string | number): string {
  return String(number).padStart(2, '0');
}
