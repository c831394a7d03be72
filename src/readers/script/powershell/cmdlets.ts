// The few cmdlets of PowerShell's own that are followed.

import type { Span } from '../../../source/source.js';
import { mayHoldPartOfRole } from '../../signs.js';
import {
  type Datum,
  eachOption,
  isUnknown,
  knownText,
  nothing,
  perhaps,
  spelling,
  textAt,
} from '../data.js';
import { HOLE } from '../decoded.js';
import { parseEmbedded } from '../embedded.js';
import { appendToFile, readFile, writeFile } from '../files.js';
import type { Machine } from '../machine.js';
import { datumOf, snapshot } from '../snapshot.js';
import { joined } from '../text.js';
import type { Call } from './arguments.js';
import { computed, created } from './expressions.js';
import { setMember } from './members.js';

const SILENT =
  /^(out-(null|host)|write-(host|verbose|debug|warning|error|information|progress)|exit)$/;

/** Follows a cmdlet and gives its output, if it is one of these. */
export function cmdlet(machine: Machine, name: string, call: Call): Datum | undefined {
  const { named, positional, input, span } = call;
  const path =
    named.get('path') ?? named.get('filepath') ?? named.get('literalpath') ?? positional[0];
  const subject = input ?? named.get('inputobject') ?? named.get('value') ?? positional.at(-1);
  if (SILENT.test(name)) return nothing(span);
  if (name === 'new-object') return newObject(machine, call);
  if (/^(get-content|gc|cat)$/.test(name) && path) return readFile(machine, path, span);
  if (/^(resolve|convert)-path$/.test(name)) return path;
  if (/^(join-path|get-childitem|gci)$/.test(name) && path) return pathUnder(machine, path, call);
  if (!subject) return undefined;
  if (name === 'add-member') return withMember(machine, subject, call);
  if (/^(write-output|echo)$/.test(name) || (name === 'out-string' && subject.kind === 'text'))
    return subject;
  if (/^(out-file|(set|add)-content)$/.test(name) && path) {
    if (name.startsWith('add') || named.has('append')) appendToFile(machine, path, subject, span);
    else writeFile(machine, path, subject);
    return nothing(span);
  }
  if (name === 'convertto-json') {
    const text = { ...textAt(HOLE, span), json: snapshot(machine, subject) };
    machine.candidates.add(text);
    return text;
  }
  if (name === 'convertfrom-json')
    return eachOption(subject, span, (it) => fromJson(machine, it, span));
  return filtered(machine, name, call);
}

function withMember(machine: Machine, subject: Datum, { named, span }: Call): Datum | undefined {
  const key = knownText(named.get('notepropertyname') ?? named.get('name'));
  const value = named.get('notepropertyvalue') ?? named.get('value');
  if (!key || !value || /script|alias/i.test(spelling(named.get('membertype')))) return undefined;
  setMember(machine, subject, key, span, value);
  return named.has('passthru') ? subject : nothing(span);
}

/** What `Where-Object`, `Sort-Object` or `Select-Object` leaves of its input. */
function filtered(
  machine: Machine,
  name: string,
  { named, positional, input, span }: Call,
): Datum | undefined {
  const filters = /^(where(-object)?|\?|sort(-object)?|get-unique)$/.test(name);
  const picks =
    /^select(-object)?$/.test(name) &&
    positional.length === 0 &&
    ![...named.keys()].some((it) => /^(ex|p)/.test(it));
  if (!input || !(filters || picks)) return undefined;
  if (isUnknown(input)) return input;
  const onlyUnique = named.has('unique') && named.size === 1 && positional.length === 0;
  const keepsAll = onlyUnique || (/^(sort|get)/.test(name) && named.size === 0);
  const items = machine.items(input).map((it) => (keepsAll ? it : perhaps(it)));
  // The order is not followed. An empty item at the end keeps any index from being trusted.
  return machine.list([...items, nothing(span)], span);
}

function pathUnder(
  machine: Machine,
  folder: Datum,
  { named, positional, span }: Call,
): Datum | undefined {
  if (positional.length > 2 || named.has('recurse')) return undefined;
  const name =
    named.get('childpath') ?? named.get('filter') ?? positional[named.has('path') ? 0 : 1];
  if (!name) return spelling(folder).includes('*') ? folder : undefined;
  const pieces = [{ datum: folder }, { text: '/' }, { datum: name }];
  const placed = pieces.map((it) => ({ ...it, start: machine.offset, end: machine.offset }));
  return { ...joined(machine, placed, machine.offset), span };
}

function fromJson(machine: Machine, text: Datum, span: Span): Datum {
  if (text.kind !== 'text') return isUnknown(text) ? text : computed(machine, span, [text]);
  machine.spend(text.decoded.text.length / 64);
  // Loops over a long file of other settings would cost much, and show nothing.
  const idle =
    text.span.source !== span.source &&
    !/role/i.test(spelling(text)) &&
    !mayHoldPartOfRole(spelling(text));
  if (idle) return computed(machine, span, [text]);
  const { values, error } = text.json ? { values: [text.json] } : parseEmbedded(text.decoded);
  if (error || values.length !== 1) return computed(machine, span, [text]);
  machine.candidates.delete(text);
  const datum = datumOf(machine, values[0]);
  if (datum.kind === 'instance' && datum.span.source === span.source) machine.candidates.add(datum);
  return datum;
}

function newObject(machine: Machine, { named, positional, span }: Call): Datum {
  const [type, items] = named.has('typename') ? [named.get('typename'), ...positional] : positional;
  const given = named.get('argumentlist') ?? items;
  const object = created(machine, spelling(type), given ? machine.items(given) : [], span);
  const properties = named.get('property');
  if (!properties) return object;
  if (properties.kind !== 'instance' || object.kind !== 'instance')
    return computed(machine, span, [properties]);
  return Object.assign(properties, { type: object.type });
}
