const MEANINGS = ['crosses vendors', 'crosses resource providers', 'spans one resource provider'];

/** What a diameter says about a wildcard, in words that need no paper. */
export function meaningOf(diameter: number): string {
  return MEANINGS[diameter] ?? 'stays within a resource type';
}
