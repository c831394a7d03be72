import type { Reading } from '../../../roles/role.js';
import type { Decoded } from '../decoded.js';
import { definesRole, rolesInLiteral } from '../literal.js';
import { joined, unlessSwallowed, withinLimits } from '../readings.js';
import { bind, call } from './commands.js';
import { Machine } from './machine.js';
import { rolesOf } from './roles.js';
import { run } from './statements.js';
import { stringsOf } from './strings.js';
import { type Token, tokensOf } from './tokens.js';

/** The roles that a PowerShell script writes out as JSON, and those that it builds as objects. */
export function powershellRoles(script: Decoded, label: string): Reading {
  return withinLimits(script, () => {
    const { tokens, unclosed } = tokensOf(script);
    const context = { label, defines: definesRole(script) };
    const written = stringsOf(script, tokens).map((string) => rolesInLiteral(string, context));
    const built = withinLimits(script, () => builtRoles(script, tokens));
    return unlessSwallowed(joined([...written, built]), script, unclosed);
  });
}

function builtRoles(script: Decoded, tokens: Token[]): Reading {
  const machine = new Machine(script);
  bind(machine, tokens);
  run(machine, tokens);
  // Callers first, so that what they call is followed with their arguments.
  const mentions = new Map<string, number>();
  for (const [word] of script.text.toLowerCase().matchAll(/[\w-]+/g)) {
    if (machine.routines.has(word)) mentions.set(word, (mentions.get(word) ?? 0) + 1);
  }
  const routines = [...machine.routines].sort(
    ([a], [b]) => (mentions.get(a) ?? 0) - (mentions.get(b) ?? 0),
  );
  for (const [, routine] of routines) {
    if (!routine.called) machine.perhaps(() => call(machine, routine));
  }
  return { roles: rolesOf(machine), unreadable: [] };
}
