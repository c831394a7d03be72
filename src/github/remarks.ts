import { homedir, tmpdir } from 'node:os';
import { info, warning } from '@actions/core';
import { printable } from '../wording/words.js';

/** What the Action says about its own run. All of it goes into the log and both summaries. */
export interface Remarks {
  note(message: string): void;
  /** Also an annotation. */
  warn(message: string): void;
  /** A warning that less was checked than usual, after which a pass gets no ✅. */
  caution(message: string): void;
  /** Takes the runner's own folders out of a text. */
  withoutRunnerPaths(text: string): string;
  said: string[];
  cautioned: boolean;
  /** The folders that paths are shown from. */
  roots: string[];
}

export function remarksIn(workspace: string): Remarks {
  const say = (message: string): string => {
    remarks.said.push(remarks.withoutRunnerPaths(message));
    return printable(remarks.withoutRunnerPaths(message));
  };
  const remarks: Remarks = {
    note: (message) => info(`note: ${say(message)}`),
    warn: (message) => warning(say(message), { title: 'Overreach' }),
    caution: (message) => {
      remarks.cautioned = true;
      remarks.warn(message);
    },
    withoutRunnerPaths: (text) => {
      const { RUNNER_TEMP, RUNNER_TOOL_CACHE, OVERREACH_CACHE_DIR } = process.env;
      const others = [RUNNER_TEMP, RUNNER_TOOL_CACHE, OVERREACH_CACHE_DIR, tmpdir(), homedir()];
      const longestFirst = [...remarks.roots, ...others]
        .filter((folder): folder is string => folder !== undefined && folder.length > 1)
        .sort((a, b) => b.length - a.length);
      return longestFirst.reduce(
        (rest, folder) => without(rest, folder, remarks.roots.includes(folder)),
        text,
      );
    },
    said: [],
    cautioned: false,
    roots: [workspace],
  };
  return remarks;
}

function without(text: string, folder: string, isRoot: boolean): string {
  const literal = folder.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const whole = new RegExp(`(?<![\\w./-])${literal}(?:([\\\\/])|(?![\\w-]))`, 'g');
  return text.replace(whole, (_, slash = '') => (isRoot ? (slash ? '' : '.') : `…${slash}`));
}
