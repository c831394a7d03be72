import { LimitError } from '../limits.js';
import type { Reading } from '../role.js';
import type { Decoded } from './decoded.js';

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
