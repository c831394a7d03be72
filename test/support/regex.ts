/** What a pattern matches, written out with nothing from src/. */
export function regexOf(pattern) {
  const source = pattern
    .trim()
    .replace(/[^\w*/]/g, '\\$&')
    .replace(/\/\*+(?=\/)|\*/g, (wildcard) => (wildcard === '*' ? '.*' : '(?:/.*)?'));
  return new RegExp(`^${source}$`, 'i');
}
