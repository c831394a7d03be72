export interface Encoding {
  charset: 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be' | 'latin1';
  bom: boolean;
}

export const UTF8: Encoding = { charset: 'utf-8', bom: false };

const MARKS: [Encoding['charset'], number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** The encoding that a file's first bytes show. Unmarked UTF-16 shows in its zero bytes. */
export function sniff(bytes: Uint8Array): Encoding {
  if (bytes[0] > 0 && bytes[0] < 0x80 && bytes[1] !== 0) return UTF8;
  for (const [charset, mark] of MARKS) {
    if (mark.every((byte, i) => bytes[i] === byte)) return { charset, bom: true };
  }
  if (bytes[0] && bytes[1] === 0 && bytes[3] === 0) return { charset: 'utf-16le', bom: false };
  if (bytes[1] && bytes[0] === 0 && bytes[2] === 0) return { charset: 'utf-16be', bom: false };
  return UTF8;
}

const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

/** Text without its byte-order mark. Bytes that are not UTF-8 are kept, one character each. */
export function decode(bytes: Uint8Array): { text: string; encoding: Encoding } {
  const encoding = sniff(bytes);
  const { charset, bom } = encoding;
  if (charset.startsWith('utf-32')) {
    return { text: decodeUtf32(bytes.subarray(4), charset === 'utf-32le'), encoding };
  }
  if (charset !== 'utf-8') return { text: new TextDecoder(charset).decode(bytes), encoding };
  try {
    return { text: strictUtf8.decode(bytes), encoding };
  } catch {
    const text = Buffer.from(bytes.subarray(bom ? 3 : 0)).toString('latin1');
    return { text, encoding: { charset: 'latin1', bom } };
  }
}

/** The inverse of `decode`. */
export function encode(text: string, { charset, bom }: Encoding): Uint8Array {
  if (charset === 'latin1') return Buffer.from((bom ? '\xef\xbb\xbf' : '') + text, 'latin1');
  const marked = bom ? `\ufeff${text}` : text;
  if (charset === 'utf-8') return Buffer.from(marked);
  if (charset === 'utf-16le') return Buffer.from(marked, 'utf16le');
  if (charset === 'utf-16be') return Buffer.from(marked, 'utf16le').swap16();
  const points = Uint32Array.from([...marked], (character) => character.codePointAt(0) ?? 0);
  return charset === 'utf-32le' ? Buffer.from(points.buffer) : Buffer.from(points.buffer).swap32();
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = '';
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const point = view.getUint32(at, littleEndian);
    text += String.fromCodePoint(point > 0x10ffff ? 0xfffd : point);
  }
  return text;
}
