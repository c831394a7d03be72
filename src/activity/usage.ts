import type { Sighting } from '../analysis/synthesize.js';
import { isGuid } from '../built-in/guid.js';
import { UserError } from '../wording/user-error.js';
import { counted, numeral, shortened } from '../wording/words.js';
import { type ActivityEvent, eventOf } from './event.js';
import { logFiles } from './pieces.js';
import { readRecords } from './records.js';
import { addToSurvey, emptySurvey, localTimeNote, requireColumns } from './survey.js';
import { timeOf } from './time.js';

/** Bounds on what is kept, so that memory does not grow with the log. */
const MOST_NAMES = 100_000;
const LONGEST_NAME = 300;
const MOST_CALLERS = 1000;
const MOST_SUBSCRIPTIONS = 10_000;

interface Filter {
  /** In lower case. Empty for everyone. */
  callers: ReadonlySet<string>;
  /** Milliseconds since 1970, both inclusive. */
  since?: number;
  until?: number;
}

export interface Usage {
  /** Events and listed names that were read, and those of them that passed the filter. */
  read: number;
  matched: number;
  /** By lower-case name. */
  sightings: Map<string, Sighting>;
  /** Of the events that passed the filter, and of those that did not. */
  callers: Set<string>;
  otherCallers: Set<string>;
  subscriptions: Set<string>;
}

/** What the logs show was used. They are streamed. */
export async function readUsage(
  paths: readonly string[],
  filter: Filter,
  note: (message: string) => void,
): Promise<Usage> {
  const usage: Usage = {
    read: 0,
    matched: 0,
    sightings: new Map(),
    callers: new Set(),
    otherCallers: new Set(),
    subscriptions: new Set(),
  };
  const filters = filter.callers.size > 0 || (filter.since ?? filter.until) !== undefined;
  for (const path of logFiles(paths, note)) {
    const file = path === '-' ? 'standard input' : path;
    const before = usage.read;
    const nameless = { count: 0, line: 0 };
    const survey = emptySurvey();
    let plain = false;
    const continues = await readRecords(path, file, (record, line) => {
      const event = typeof record === 'string' ? undefined : eventOf(record);
      if (event) {
        addToSurvey(survey, event, line);
        addEvent(usage, event, filter, `${file}:${line}`);
      } else if (typeof record === 'string') {
        plain = true;
        usage.read++;
        usage.matched++;
        sightingOf(usage, record.trim()).authorised++;
      } else if (nameless.count++ === 0) nameless.line = line;
    });
    if (nameless.count > 0) {
      const at = `${file}:${nameless.line}`;
      if (usage.read === before)
        throw new UserError(`${at}: not an Activity Log: no record names an operation`);
      note(`${at}: skipped ${counted(nameless.count, 'record')} with no operation, the first here`);
    } else if (usage.read === before) note(`${file} holds no events`);
    requireColumns(survey, file, filter.callers.size > 0);
    if (survey.localTimes && (filter.since ?? filter.until) !== undefined)
      note(localTimeNote(file));
    if (continues) note(`${file} ends in a nextLink: the log goes on in another page`);
    if (plain && filters)
      note(`${file} is a plain list, with no caller or time, so all of it counts`);
  }
  return usage;
}

function addEvent(usage: Usage, event: ActivityEvent, filter: Filter, place: string): void {
  usage.read++;
  if (!isInPeriod(event, filter, place)) return;
  const { callers, subscription, outcome } = event;
  const wanted =
    filter.callers.size === 0 || callers.some((name) => filter.callers.has(name.toLowerCase()));
  const seen = wanted ? usage.callers : usage.otherCallers;
  if (event.administrative && callers.length > 0 && seen.size < MOST_CALLERS) {
    seen.add(callers[0].toLowerCase().slice(0, LONGEST_NAME));
  }
  if (!wanted) return;
  usage.matched++;
  const sighting = sightingOf(usage, event.operation);
  if (!event.administrative) return;
  sighting[outcome]++;
  if (event.deniedLink) sightingOf(usage, event.deniedLink).denied++;
  const { subscriptions } = usage;
  if (outcome === 'authorised' && subscription && isGuid(subscription)) {
    if (subscriptions.size < MOST_SUBSCRIPTIONS) subscriptions.add(subscription.toLowerCase());
  }
}

function isInPeriod(
  { time, isLocalTime }: ActivityEvent,
  { since, until }: Filter,
  place: string,
): boolean {
  if (since === undefined && until === undefined) return true;
  const at = time === undefined ? undefined : timeOf(time, isLocalTime);
  if (at !== undefined) return at >= (since ?? at) && at <= (until ?? at);
  if (time === undefined) {
    throw new UserError(
      `${place}: the event has no time; --since and --until need the column TimeGenerated`,
    );
  }
  const doubt = /^\d\d?[/-]\d\d?[/-]/.test(time)
    ? ', since the day or the month may come first'
    : '';
  throw new UserError(
    `${place}: the time "${time.slice(0, 50)}" cannot be read${doubt}; --since and --until need times in ISO 8601 or US English. Or choose the period in the portal`,
  );
}

function sightingOf({ sightings }: Usage, written: string): Sighting {
  const name = shortened(written, LONGEST_NAME);
  let sighting = sightings.get(name.toLowerCase());
  if (!sighting) {
    if (sightings.size >= MOST_NAMES) {
      throw new UserError(
        `over ${numeral(MOST_NAMES)} different names; Azure has not so many operations`,
      );
    }
    sighting = { name: detached(name), started: 0, authorised: 0, denied: 0, failed: 0 };
    sightings.set(sighting.name.toLowerCase(), sighting);
  } else if (!/[a-z]/.test(sighting.name) && /[a-z]/.test(name)) sighting.name = detached(name);
  return sighting;
}

/** A copy, since V8 keeps a whole string in memory for as long as a slice of it lives. */
function detached(text: string): string {
  return Buffer.from(text).toString();
}
