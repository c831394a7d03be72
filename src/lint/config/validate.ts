import type { ErrorObject, ValidateFunction } from 'ajv';
import { validateConfig } from '../../generated/config-validator.js';
import { faultsOf } from '../../pattern/preprocess.js';
import { locate, type Source, type Span, startOf } from '../../source/source.js';
import { parseJson } from '../../values/json.js';
import { type Origins, pointerTo, toPlain } from '../../values/plain.js';
import { isNull, type Parsed } from '../../values/value.js';
import { nearest } from '../../wording/nearest.js';
import { UserError } from '../../wording/user-error.js';
import type { Written } from './written.js';

interface Mistake {
  span: Span;
  message: string;
}

type Mistakes = Iterable<[pointer: string, message: string]>;

const TYPES: Record<string, string> = {
  array: 'a list',
  object: 'a mapping of keys to values',
  string: 'a string',
  integer: 'a whole number',
  boolean: 'true or false',
};

export function configError(mistakes: Mistake[]): UserError {
  const lines = mistakes
    .toSorted((a, b) => a.span.start - b.span.start)
    .map(({ span, message }) => {
      const { file, line, column } = locate(span);
      return `${file}:${line}:${column}: ${message}`;
    });
  return new UserError(...new Set(lines));
}

/** A config's content and the places of its parts, or an error that lists every mistake in it. */
export async function validated(
  source: Source,
): Promise<{ written: Written; spanAt(pointer: string): Span }> {
  const { values, error } = await parse(source);
  if (error) throw configError([error]);
  const [root, extra] = values.filter((value) => !isNull(value));
  if (extra) throw configError([{ span: extra.span, message: 'a config is one document' }]);

  const origins: Origins = new Map();
  const data = root ? toPlain(root, '', origins) : {};
  // A key whose entries are all commented out holds null.
  if (root?.kind === 'object') {
    for (const { key, value } of root.entries) if (isNull(value)) delete (data as never)[key];
  }
  const spanAt = (pointer: string): Span => {
    const origin = origins.get(pointer);
    return origin?.keySpan ?? origin?.value.span ?? startOf(source);
  };
  const found = validateConfig(data)
    ? beyondSchema(data as Written)
    : ((validateConfig as unknown as ValidateFunction).errors ?? []).flatMap(inPlainWords);
  const mistakes = [...found].map(([pointer, message]) => ({ span: spanAt(pointer), message }));
  mistakes.push(...duplicateKeys(origins));
  if (mistakes.length > 0) throw configError(mistakes);
  return { written: data as Written, spanAt };
}

async function parse(source: Source): Promise<Parsed> {
  if (/\.jsonc?$/i.test(source.path)) return parseJson(source);
  const { parseYaml } = await import('../../values/yaml.js');
  return parseYaml(source);
}

function inPlainWords(error: ErrorObject): [string, string][] {
  const { instancePath: at, keyword, params, parentSchema, propertyName, data } = error;
  const name = at.split('/').findLast((part) => /\D/.test(part)) ?? 'config';
  const subject = /\/\d+$/.test(at) ? `each entry of "${name}"` : at ? `"${name}"` : 'the config';
  switch (keyword) {
    case 'propertyNames':
      return [];
    case 'additionalProperties': {
      const key = params.additionalProperty;
      const meant = nearest(key, Object.keys(parentSchema?.properties));
      return [[pointerTo(at, key), `unknown key "${key}"; did you mean "${meant}"?`]];
    }
    case 'enum': {
      const allowed: string[] = params.allowedValues;
      if (allowed.length < 6) return [[at, `${subject} must be one of ${allowed.join(', ')}`]];
      const message = `unknown rule "${data}"; did you mean "${nearest(String(data), allowed)}"?`;
      return [[propertyName === undefined ? at : pointerTo(at, propertyName), message]];
    }
    case 'required':
      return [[at, `${subject} needs "${params.missingProperty}"`]];
    case 'type':
      return [
        [
          at,
          `${subject} must be ${[params.type]
            .flat()
            .map((type) => TYPES[type])
            .join(' or ')}`,
        ],
      ];
    case 'const':
      return [[at, `this release reads config version ${params.allowedValue}; update Overreach`]];
    case 'minLength':
    case 'pattern':
      return [
        [at, `${subject} ${name === 'expires' ? 'must be a date, as YYYY-MM-DD' : 'is empty'}`],
      ];
    default:
      return [[at, `${subject} ${error.message}`]];
  }
}

function* beyondSchema({ allow = [], forbid = [] }: Written): Mistakes {
  for (const [index, { pattern, rule, role, files, expires }] of allow.entries()) {
    if (!(pattern ?? rule ?? role ?? files)) {
      yield [`/allow/${index}`, 'a waiver needs a pattern, a rule, a role or files'];
    }
    if (expires && !new Date(expires).toJSON()?.startsWith(expires)) {
      yield [`/allow/${index}/expires`, `there is no such day as ${expires}`];
    }
  }
  for (const [index, entry] of forbid.entries()) {
    const pattern = typeof entry === 'string' ? entry : entry.pattern;
    // One that can match nothing would forbid nothing, in silence.
    const fault = faultsOf(pattern).find(
      ({ check }) => check !== 'lastWildcard' && check !== 'oneWildcard',
    );
    if (fault) yield [`/forbid/${index}`, `"${pattern}" ${fault.message}`];
  }
}

function* duplicateKeys(origins: Origins): Iterable<Mistake> {
  for (const { value } of origins.values()) {
    const seen = new Set<string>();
    for (const { key, keySpan } of value.kind === 'object' ? value.entries : []) {
      if (seen.has(key)) yield { span: keySpan, message: `"${key}" is given twice` };
      seen.add(key);
    }
  }
}
