import type { Reading } from '../../roles/role.js';
import { LimitError } from '../../values/limits.js';
import type { Decoded } from './decoded.js';
import { definesRole } from './literal.js';

export function joined(readings: Reading[]): Reading {
  return {
    roles: readings.flatMap(({ roles }) => roles),
    unreadable: readings.flatMap(({ unreadable }) => unreadable),
  };
}

/** A script that passes a limit is unreadable at that place. */
export function withinLimits(script: Decoded, read: () => Reading): Reading {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    const span = script.spanAt(error.offset, error.offset + 1);
    return { roles: [], unreadable: [{ message: error.message, span }] };
  }
}

/** A quote that is never closed may have swallowed the role that a script seems to define. */
export function unlessSwallowed(reading: Reading, script: Decoded, unclosed?: number): Reading {
  if (unclosed === undefined || reading.roles.length + reading.unreadable.length > 0)
    return reading;
  if (!definesRole(script) || !/actions\b[\s\S]{1,80}?(\w\.\w+\/|\*)/i.test(script.text))
    return reading;
  const message = 'a quote here or earlier is never closed';
  return { roles: [], unreadable: [{ message, span: script.spanAt(unclosed, unclosed + 1) }] };
}
