/** `authorised` includes a call that failed for another reason. `failed` gives no reason. */
export type Outcome = 'started' | 'authorised' | 'denied' | 'failed';

export interface ActivityEvent {
  operation: string;
  /** False for alerts, health, policy and the like, which no caller asked for. */
  administrative: boolean;
  outcome: Outcome;
  /** Another operation that the call needed, and was denied. */
  deniedLink?: string;
  /** The caller as the log names it, then the other names that its claims give. */
  callers: string[];
  time?: string;
  /** The time is that of the zone in which the portal was open, which the file does not name. */
  isLocalTime: boolean;
  subscription?: string;
}

type Fields = ReadonlyMap<string, unknown>;

/** Older diagnostic logs give the verb as the category. */
const ADMINISTRATIVE = /^(administrative|write|delete|action)$/i;
/** For exports without the category. Some of these are in the catalog, yet nobody calls them. */
const NOT_A_CALL =
  /^microsoft\.(authorization\/policies|resourcehealth\/healthevent|servicehealth)\/.*action$/i;
const CALLER_CLAIM = /^(appid|oid|upn)$|\/(objectidentifier|upn|emailaddress|claims\/name)$/;
const DENIED_LINK = /does not have permission to perform action(?:\(s\))? (?:'|\\u0027)([\w./:-]+)/;
const NO_FIELDS: Fields = new Map();

/** The columns, or keys, that can name the operation. */
export const OPERATION_FIELDS = [
  'authorizationd',
  'authorization',
  'operationnamevalue',
  'operationname',
  'operation',
];

/** Exports differ in letter case, and a CSV says `TimeGenerated [UTC]` or `Event category`. */
export function fieldName(written: string): string {
  return written.toLowerCase().replace(/[^a-z]/g, '');
}

/** A record of the CLI, REST, PowerShell, a diagnostic setting or Log Analytics, as an event. */
export function eventOf(record: unknown): ActivityEvent | undefined {
  const fields = fieldsOf(record);
  const identity = fieldsOf(fields.get('identity'));
  const authorization = fieldsOf(
    fields.get('authorizationd') || fields.get('authorization') || identity.get('authorization'),
  );
  const name = text(fields, 'operationnamevalue', 'operationname', 'operation');
  const category = text(fields, 'categoryvalue', 'category', 'eventcategory');
  const administrative = category ? ADMINISTRATIVE.test(category) : !NOT_A_CALL.test(name ?? '');
  // The action is what Azure checked. A policy event repeats that of the call that set it off.
  const action = text(authorization, 'action');
  const operation = administrative ? (action ?? name) : (name ?? action);
  if (!operation) return undefined;
  const time = text(fields, 'eventtimestamp', 'timegenerated', 'timegeneratedutc', 'time');
  const scope = text(authorization, 'scope') ?? text(fields, 'resourceid') ?? '';
  const subscription =
    text(fields, 'subscriptionid', 'subscription') ?? /^\/subscriptions\/([^/]+)/i.exec(scope)?.[1];
  return {
    operation,
    administrative,
    ...outcomeOf(fields),
    callers: callersOf(fields, identity),
    time:
      time ?? text(fields, 'timegeneratedlocaltime', 'eventtimestamplocaltime', 'timelocaltime'),
    isLocalTime: time === undefined,
    subscription,
  };
}

function outcomeOf(fields: Fields): Pick<ActivityEvent, 'outcome' | 'deniedLink'> {
  const status =
    text(fields, 'activitystatusvalue', 'activitystatus', 'status', 'resulttype') ?? '';
  if (/^start/i.test(status)) return { outcome: 'started' };
  if (/^(succe|accept)/i.test(status)) return { outcome: 'authorised' };
  const outer = fieldsOf(fields.get('propertiesd') || fields.get('properties'));
  const properties = outer.has('content') ? fieldsOf(outer.get('content')) : outer;
  const message = JSON.stringify(properties.get('statusmessage') ?? '');
  const deniedLink = /LinkedAuthorizationFailed/.test(message) && DENIED_LINK.exec(message)?.[1];
  if (deniedLink) return { outcome: 'authorised', deniedLink };
  const codes = [
    text(fields, 'activitysubstatusvalue', 'activitysubstatus', 'substatus', 'resultsignature'),
    text(properties, 'statuscode'),
  ];
  const reason = codes.join().replace(/fail\w*|\W/gi, '');
  if (/^fail/i.test(status) && !reason && message === '""') return { outcome: 'failed' };
  // A policy answers 403 too, but only after the role has let the call through.
  const refused =
    /forbidden|unauthorized|\b40[13]\b/i.test(`${status} ${codes}`) &&
    !/DisallowedByPolicy/.test(message);
  return { outcome: refused || /AuthorizationFailed/.test(message) ? 'denied' : 'authorised' };
}

function callersOf(fields: Fields, identity: Fields): string[] {
  const caller = text(fields, 'caller', 'eventinitiatedby');
  const callers = caller ? [caller] : [];
  const given = objectOf(fields.get('claimsd') || fields.get('claims') || identity.get('claims'));
  // PowerShell wraps a dictionary in `Content`.
  const claims = objectOf(given?.Content) ?? given ?? {};
  for (const key in claims) {
    const value = claims[key];
    if (typeof value !== 'string' || !CALLER_CLAIM.test(key)) continue;
    // The application's id comes last, since many people sign in through the same one.
    if (key === 'appid') callers.push(value);
    else callers.splice(caller ? 1 : 0, 0, value);
  }
  return callers;
}

/** The first of these fields that has text. REST gives `{value, localizedValue}` for some. */
function text(fields: Fields, ...names: string[]): string | undefined {
  for (const name of names) {
    const given = fields.get(name);
    const value = typeof given === 'object' ? fieldsOf(given).get('value') : given;
    if (typeof value === 'string' && value.trim() !== '') return value.trim();
  }
  return undefined;
}

const fieldNames = new Map<string, string>();

function fieldsOf(value: unknown): Fields {
  const object = objectOf(value);
  if (!object) return NO_FIELDS;
  const fields = new Map<string, unknown>();
  for (const key in object) {
    const name = fieldNames.get(key) ?? fieldName(key);
    if (fieldNames.size < 1000 && key.length < 100) fieldNames.set(key, name);
    fields.set(name, object[key]);
  }
  return fields;
}

/** Log Analytics gives objects as JSON in a string. */
function objectOf(value: unknown): Record<string, unknown> | undefined {
  if (typeof value === 'object') return (value as Record<string, unknown> | null) ?? undefined;
  if (typeof value !== 'string' || !value.trimStart().startsWith('{')) return undefined;
  try {
    return JSON.parse(value);
  } catch {
    return undefined;
  }
}
