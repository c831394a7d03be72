const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)? ?(Z|[+-]\d\d:?\d\d)?)?$/i;
/** The portal's CSV in US English. Other locales put the day first, and are not guessed at. */
const US = /^(\d\d?)\/(\d\d?)\/(\d{4}),?\s(\d\d?):(\d\d)(:\d\d(?:\.\d+)?)?\s([AP])M$/;
const WINDOWS_POWERSHELL = /^\/Date\((\d+)\)\/$/;

export const DAY = 24 * 60 * 60 * 1000;

/** Milliseconds since 1970. A time without a zone is UTC, as the log's own are. */
export function timeOf(text: string): number | undefined {
  const ticks = WINDOWS_POWERSHELL.exec(text);
  if (ticks) return Number(ticks[1]);
  const [, date, minutes = '00:00', seconds = ':00', zone = 'Z'] = ISO.exec(fromUs(text)) ?? [];
  const time = Date.parse(`${date}T${minutes}${seconds}${zone.toUpperCase()}`);
  if (Number.isNaN(time)) return undefined;
  // `Date.parse` rolls 30 February over into March.
  return new Date(date).getUTCDate() === Number(date.slice(8)) ? time : undefined;
}

function fromUs(text: string): string {
  const parts = US.exec(text);
  if (!parts) return text;
  const [, month, day, year, hour, minute, seconds = '', half] = parts;
  const two = (number: string | number): string => String(number).padStart(2, '0');
  const hours = (Number(hour) % 12) + (half === 'P' ? 12 : 0);
  return `${year}-${two(month)}-${two(day)}T${two(hours)}:${minute}${seconds}`;
}
