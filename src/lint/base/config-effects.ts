// What an edit to the config does, as clauses that follow its name.
import type { Role } from '../../roles/role.js';
import type { Finding } from '../../rules/finding.js';
import { counted, inProse } from '../../wording/words.js';
import type { Layer } from '../config/config.js';
import type { ParsedConfig } from '../config/read.js';
import type { Written } from '../config/written.js';

interface Effect {
  text: string;
  /** The key that has it, as a JSON Pointer. */
  pointer?: string;
}

/** What the two configs make of the working tree. */
interface Consequences {
  /** The roles that only the base's config takes in. */
  excluded: readonly Role[];
  /** The findings that only the base's config reports, or reports as graver. */
  silenced: readonly Finding[];
}

const DESCRIBED =
  /^(version|\$schema|(in|ex)clude|forbid|allow|deploys|overrides|rules|thresholds)$/;

export function configEffects(
  before: ParsedConfig | undefined,
  after: ParsedConfig | undefined,
  { excluded, silenced }: Consequences,
): Effect[] {
  const [then, now] = [before?.written ?? {}, after?.written ?? {}];
  const holds = (glob: string): string => {
    const fits = after?.testOf(glob.replace(/^!/, ''));
    return counted(excluded.filter(({ span }) => fits?.(span.source.path)).length, 'role');
  };
  const effects = [
    ...listEffects('exclude', globsOf(then.exclude), globsOf(now.exclude), {
      added: (glob) =>
        glob.startsWith('!')
          ? `makes the exception \`${glob}\` to what it excludes`
          : `excludes \`${glob}\`, which holds ${holds(glob)}`,
      removed: (glob) => `drops \`${glob}\` from what it excludes`,
    }),
    ...includeEffects(globsOf(then.include), globsOf(now.include)),
    ...listEffects('forbid', forbiddenIn(then), forbiddenIn(now), {
      added: (pattern) => `forbids \`${pattern}\``,
      removed: (pattern) => `no longer forbids \`${pattern}\``,
    }),
    ...listEffects('allow', waiversIn(then), waiversIn(now), {
      added: (waiver) => `waives ${waiver}`,
      removed: (waiver) => `no longer waives ${waiver}`,
    }),
    ...listEffects('deploys', deploysIn(then), deploysIn(now), {
      added: (tie) => `checks that ${tie}`,
      removed: (tie) => `no longer checks that ${tie}`,
    }),
    ...layerEffects(then, now),
    ...listEffects('overrides', overridesIn(then), overridesIn(now), {
      added: (override) => `adds an override that ${override}`,
      removed: (override) => `drops an override that ${override}`,
    }),
  ];
  if (effects.length === 0 && JSON.stringify(then) !== JSON.stringify(now)) {
    // The last glob or override that fits decides.
    if (excluded.length + silenced.length > 0) effects.push({ text: 'reorders its entries' });
  }
  const accounted = (role: Role): boolean =>
    after?.config.exclude?.(role.span.source.path) === true;
  if (!excluded.every(accounted) || (excluded.length > 0 && !effects.some(isExclusion))) {
    effects.push({ text: `now leaves out ${counted(excluded.length, 'role')}` });
  }
  if (silenced.length > 0) effects.push({ text: silencing(silenced) });
  return effects;
}

function isExclusion({ text }: Effect): boolean {
  return text.startsWith('excludes ');
}

function silencing(findings: readonly Finding[]): string {
  const rules = [...new Set(findings.map(({ rule }) => `\`${rule}\``))];
  return `thereby hides or lightens ${counted(findings.length, 'finding')} of ${inProse(rules)}`;
}

function listEffects(
  key: string,
  before: string[],
  after: string[],
  say: Record<'added' | 'removed', (item: string) => string>,
): Effect[] {
  return [
    ...after.flatMap((item, i) =>
      before.includes(item) ? [] : { text: say.added(item), pointer: `/${key}/${i}` },
    ),
    ...before
      .filter((item) => !after.includes(item))
      .map((item) => ({ text: say.removed(item), pointer: `/${key}` })),
  ];
}

function includeEffects(before: string[], after: string[]): Effect[] {
  if (before.toSorted().join() === after.toSorted().join()) return [];
  const text = after.length > 0 ? `includes only ${quoted(after)}` : 'includes every file';
  return [{ text, pointer: '/include' }];
}

/** Settings, one by one. A key that has no wording of its own is shown with its values. */
function layerEffects(before: Layer, after: Layer): Effect[] {
  const [then, now] = [settingsIn(before), settingsIn(after)];
  return [...new Set([...now.keys(), ...then.keys()])].flatMap((key) => {
    const [old, value] = [then.get(key), now.get(key)];
    if (old === value) return [];
    const name = `\`${key.replace(/^rules\./, '')}\``;
    const was = old === undefined ? '' : ` (it was \`${old}\`)`;
    const set = value === 'off' ? `turns ${name} off` : `sets ${name} to \`${value}\``;
    const text = value === undefined ? `puts ${name} back to its default` : set;
    return { text: text + was, pointer: `/${key.replace('.', '/')}` };
  });
}

function settingsIn(layer: Layer): Map<string, string> {
  const within = (key: 'rules' | 'thresholds'): [string, unknown][] =>
    Object.entries(layer[key] ?? {}).map(([name, value]) => [`${key}.${name}`, value]);
  const others = Object.entries(layer).filter(([key]) => !DESCRIBED.test(key));
  const all = [...others, ...within('thresholds'), ...within('rules')];
  return new Map(
    all.map(([key, value]) => [key, typeof value === 'string' ? value : JSON.stringify(value)]),
  );
}

function globsOf(globs: string | string[] = []): string[] {
  return [globs].flat();
}

function quoted(items: string[]): string {
  return inProse(
    items.map((item) => `\`${item}\``),
    items.length,
  );
}

function forbiddenIn({ forbid = [] }: Written): string[] {
  return forbid.map((entry) => (typeof entry === 'string' ? entry : entry.pattern));
}

function waiversIn({ allow = [] }: Written): string[] {
  return allow.map(({ rule, reason, expires, ...limits }) => {
    const subjects = Object.entries(limits).map(([key, is]) => `${key} ${quoted(globsOf(is))}`);
    const what = rule ? `\`${rule}\`` : 'the findings';
    const where = subjects.length > 0 ? `for ${inProse(subjects, subjects.length)}` : 'everywhere';
    return `${what} ${where}${expires ? ` until ${expires}` : ''} ("${reason}")`;
  });
}

function deploysIn({ deploys = [] }: Written): string[] {
  return deploys.map(({ role, paths }) => `\`${role}\` can deploy ${quoted(globsOf(paths))}`);
}

function overridesIn({ overrides = [] }: Written): string[] {
  return overrides.map(({ files, ...layer }) => {
    const settings = layerEffects({}, layer).map(({ text }) => text);
    return `${inProse(settings, settings.length) || 'does nothing'} in ${quoted(globsOf(files))}`;
  });
}
