export interface Token {
  /** A `hole` is filled in before Azure sees the condition. `illegal` is one stray character. */
  type: 'hole' | 'attribute' | 'string' | 'word' | 'mark' | 'illegal';
  text: string;
  offset: number;
}

const HOLE =
  /\$\{(?:[^{}]|\{[^{}]*\})*\}|\$\([^()]*\)|\$[A-Za-z_]\w*|\{\{[^{}]*\}\}|#\{[^{}]*\}#?|<[\w .-]+>/;

const SHAPES = Object.entries({
  space: /\s+/y,
  hole: new RegExp(HOLE, 'y'),
  attribute: /@[A-Za-z]+\[[^[\]]+\]/y,
  string: /'[^']*'/y,
  word: /[\w.:-]+/y,
  mark: /&&|\|\||[(){},!]/y,
  illegal: /./suy,
});

export function tokenize(condition: string): Token[] {
  const tokens: Token[] = [];
  for (let offset = 0; offset < condition.length; ) {
    for (const [type, shape] of SHAPES) {
      shape.lastIndex = offset;
      const text = shape.exec(condition)?.[0];
      if (!text) continue;
      if (type !== 'space') tokens.push({ type: type as Token['type'], text, offset });
      offset += text.length;
      break;
    }
  }
  return tokens;
}
