type Paint = 'bold' | 'dim' | 'red' | 'yellow' | 'blue' | 'cyan' | 'green';
export type Palette = Record<Paint, (text: string) => string>;

const same = (text: string): string => text;

export const PLAIN: Palette = {
  bold: same,
  dim: same,
  red: same,
  yellow: same,
  blue: same,
  cyan: same,
  green: same,
};
