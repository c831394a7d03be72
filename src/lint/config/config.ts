import type { Forbidden } from '../../rules/rule.js';
import { type Preset, RULE_SETS, type Settings, type Thresholds } from '../../rules/rule-sets.js';
import type { Span } from '../../source/source.js';

/** Takes a path from the working directory. `orBelow` asks whether anything in it could fit. */
export type PathTest = (path: string, orBelow?: boolean) => boolean;

export interface Layer {
  extends?: Preset;
  thresholds?: Partial<Thresholds>;
  rules?: Settings['rules'];
}

export interface Allowance {
  span: Span;
  pattern?: string;
  rule?: string;
  role?: string;
  principal?: string;
  scope?: string;
  list?: string;
  /** It holds only while the pattern's block excludes all of these. */
  excluding?: string[];
  files?: PathTest;
  reason: string;
  expires?: string;
}

export interface Config extends Layer {
  /** Relative to the working directory. None where there is no config. */
  file?: string;
  /** The folder that its globs start from, or would. */
  root?: string;
  /** A path from the working directory, as a glob would have it. */
  pathFromRoot?(path: string): string;
  include?: PathTest;
  exclude?: PathTest;
  forbid: Forbidden[];
  allow: Allowance[];
  deploys: { role: string; span: Span; paths: PathTest }[];
  overrides: (Layer & { files: PathTest })[];
  catalog?: string;
  builtInRoles?: string;
}

export const NO_CONFIG: Config = { forbid: [], allow: [], deploys: [], overrides: [] };

/** What the command line or the Action's inputs say, which wins over the config. */
export interface Flags {
  preset?: Preset;
  failDiameter?: number;
}

export function settingsOf(config: Config, flags: Flags): (path: string) => Settings {
  const byPath = new Map<string, Settings>();
  return (path) => {
    let settings = byPath.get(path);
    if (!settings) {
      const layers: Layer[] = [config, ...config.overrides.filter(({ files }) => files(path))];
      settings = flatten(layers, flags);
      byPath.set(path, settings);
    }
    return settings;
  };
}

function flatten(layers: Layer[], { preset, failDiameter }: Flags): Settings {
  const base =
    RULE_SETS[preset ?? layers.findLast((layer) => layer.extends)?.extends ?? 'recommended'];
  const settings: Settings = { thresholds: { ...base.thresholds }, rules: { ...base.rules } };
  for (const layer of layers) {
    Object.assign(settings.thresholds, layer.thresholds);
    Object.assign(settings.rules, layer.rules);
  }
  if (failDiameter !== undefined) settings.thresholds.error = failDiameter;
  return settings;
}
