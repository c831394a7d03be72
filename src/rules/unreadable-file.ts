import type { Rule } from './rule.js';

/** In Shift JIS and its like, half of a character can look like a backslash. */
const NOT_UNICODE = 'the file is not in UTF-8 or UTF-16, which may be the cause: save it as UTF-8';

export const unreadableFile: Rule = {
  id: 'unreadable-file',
  severity: 'error',
  summary: 'A file that seems to define or assign a role cannot be read.',
  explanation: `What cannot be parsed cannot be checked, and must not pass. The other files are \
still checked, and a broken file that shows no sign of a role is left alone. One that only assigns \
roles is a warning.`,
  standsAlone: true,
  check: ({ unreadable }) =>
    unreadable.map(({ span, message, onlyAssigns, doubtful }) => ({
      span,
      severity: onlyAssigns || doubtful ? 'warning' : 'error',
      message: `this was not checked: ${message}`,
      details: span.source.encoding.charset === 'latin1' ? [NOT_UNICODE] : [],
      help: 'mend it, or list it under `exclude` in the config',
    })),
};
