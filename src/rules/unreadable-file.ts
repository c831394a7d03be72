import type { Rule } from './rule.js';

export const unreadableFile: Rule = {
  id: 'unreadable-file',
  severity: 'error',
  summary: 'A file that seems to define a role cannot be read.',
  explanation: `What cannot be parsed cannot be checked, and must not pass. The other files are \
still checked, and a broken file that shows no sign of a role is left alone.`,
  standsAlone: true,
  check: ({ unreadable }) =>
    unreadable.map(({ span, message }) => ({
      span,
      message: `this was not checked: ${message}`,
      help: 'mend it, or list it under `exclude` in the config',
    })),
};
