import type { Declared, WithId } from './declarations.js';

/** The packages wrap slightly different versions of the provider. */
const LEAST_SHARED_ARGUMENTS = 0.7;

function overlap(a: Set<string>, b: Set<string>): number {
  const shared = [...a].filter((item) => b.has(item)).length;
  return shared / Math.max(1, a.size + b.size - shared);
}

function trigramsOf(name: string): Set<string> {
  const letters = name.toLowerCase().replace(/^azurerm_|[^a-z\d]/g, '');
  return new Set([...letters].map((_, at) => letters.slice(at, at + 3)));
}

/**
 * Pulumi renames each resource but keeps its arguments. So the two that share the most arguments
 * are one, and of several with the same arguments, those whose names are most alike.
 */
export function paired(terraform: Declared[], pulumi: WithId[]): Map<Declared, WithId> {
  const candidates = terraform.flatMap((type) =>
    pulumi.flatMap((other) => {
      const shared = overlap(type.arguments, other.arguments);
      if (shared < LEAST_SHARED_ARGUMENTS) return [];
      return {
        type,
        other,
        score: shared + overlap(trigramsOf(type.name), trigramsOf(other.name)),
      };
    }),
  );
  const pairs = new Map<Declared, WithId>();
  const taken = new Set<WithId>();
  for (const { type, other } of candidates.sort((a, b) => b.score - a.score)) {
    if (pairs.has(type) || taken.has(other)) continue;
    pairs.set(type, other);
    taken.add(other);
  }
  return pairs;
}
