import { posix } from 'node:path';
import type { Span } from '../source/source.js';
import { wholeOf } from '../source/source.js';
import type { Value } from '../values/value.js';
import { distribute } from './data.js';
import type { Scope } from './model.js';
import { failure, text, unknown } from './values.js';

/** The text of the file at `path`, which is relative to `folder`. */
export function fileText(path: Value, folder: string, span: Span, { workspace }: Scope): Value {
  return distribute([path], span, ([name]) => {
    if (name.kind !== 'string') return failure('its path is not text', span);
    const relative = name.value.replaceAll('\\', '/');
    const source = workspace.open(
      posix.isAbsolute(relative) ? relative : posix.join(folder, relative),
    );
    if (typeof source === 'string') {
      // No message tells where the repository is checked out.
      const shown = posix.isAbsolute(relative) ? posix.basename(relative) : name.value;
      return unknown(`${shown} cannot be read: ${source}`, span);
    }
    return text(source.text, wholeOf(source));
  });
}
