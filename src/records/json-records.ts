import { UserError } from '../wording/user-error.js';
import { numeral } from '../wording/words.js';

interface RecordOptions {
  /** The most characters that one record may have. */
  longest: number;
  /** Keys whose lists hold records, as in `{"value": […]}`. They are entered, not kept whole. */
  envelopes?: readonly string[];
}

/** `envelope` is the text of the object around the record, up to its list. */
type Take = (record: unknown, line: number, envelope?: string) => void;

const QUOTE = 34;
const BACKSLASH = 92;
const NEWLINE = 10;
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [91, 93, 123, 125];
const COMMA = 44;
const SPACE = 32;
/** How far before a list its key is looked for. */
const KEY_LENGTH = 100;

/** A list that has been entered, with the text of the envelope up to it if it lies in one. */
interface Frame {
  envelope?: string;
}

/**
 * Cuts JSON that arrives in pieces into records, and holds only one at a time. A record is an
 * object, a string, or a list in an envelope's list. It may stand alone, in a row, or in lists. An envelope
 * is given after its records, with its lists empty. `JSON.parse` does the parsing; streaming
 * parsers build each value token by token, which is many times slower.
 */
export class JsonRecords {
  readonly #file: string;
  readonly #take: Take;
  readonly #longest: number;
  readonly #envelopeKey?: RegExp;
  readonly #frames: Frame[] = [];
  /** The record so far, from earlier pieces. */
  #held = '';
  /** How deep we are in the record. 0 is between records. */
  #depth = 0;
  #inString = false;
  #escaped = false;
  #line = 1;
  #recordLine = 1;

  constructor(file: string, take: Take, options: RecordOptions) {
    this.#file = file;
    this.#take = take;
    this.#longest = options.longest;
    this.#envelopeKey =
      options.envelopes && new RegExp(`"(${options.envelopes.join('|')})"\\s*:\\s*$`);
  }

  push(piece: string): void {
    let start = 0;
    for (let at = 0; at < piece.length; at++) {
      if (this.#inString) {
        at = this.#skipString(piece, at);
        if (!this.#inString && this.#depth === 0) this.#finish(piece.slice(start, at + 1));
        continue;
      }
      const code = piece.charCodeAt(at);
      if (code === NEWLINE) this.#line++;
      else if (this.#depth === 0) {
        this.#between(code);
        start = at;
      } else if (code === QUOTE) this.#inString = true;
      else if (code === OPEN_OBJECT) this.#depth++;
      else if (code === OPEN_LIST && !this.#entered(piece, start, at)) this.#depth++;
      else if ((code === CLOSE_OBJECT || code === CLOSE_LIST) && --this.#depth === 0) {
        this.#finish(piece.slice(start, at + 1));
      }
    }
    if (this.#depth > 0 || this.#inString) this.#held += piece.slice(start);
    if (this.#held.length > this.#longest) {
      throw this.#fault(`a record is longer than ${numeral(this.#longest)} characters`);
    }
  }

  end(): void {
    const inRecord = this.#depth > 0 || this.#inString;
    if (!inRecord) this.#recordLine = this.#line;
    if (inRecord || this.#frames.length > 0) throw this.#fault('the JSON is cut short');
  }

  /** The place of the closing quote, or the end of the piece. */
  #skipString(piece: string, from: number): number {
    const first = this.#escaped ? from + 1 : from;
    for (let at = first; ; at++) {
      const quote = piece.indexOf('"', at);
      at = quote < 0 ? piece.length : quote;
      let plain = at;
      while (plain > first && piece.charCodeAt(plain - 1) === BACKSLASH) plain--;
      const escaped = (at - plain) % 2 === 1;
      if (quote >= 0 && escaped) continue;
      this.#escaped = escaped;
      this.#inString = quote < 0;
      return at;
    }
  }

  #between(code: number): void {
    if (code <= SPACE || code === COMMA) return;
    this.#recordLine = this.#line;
    const inEnvelope = this.#frames.at(-1)?.envelope !== undefined;
    if (code === OPEN_OBJECT || (code === OPEN_LIST && inEnvelope)) this.#depth = 1;
    else if (code === QUOTE) this.#inString = true;
    else if (code === OPEN_LIST) this.#enter({});
    else if (code === CLOSE_LIST && this.#frames.length > 0) {
      const envelope = this.#frames.pop()?.envelope;
      if (envelope !== undefined) [this.#held, this.#depth] = [`${envelope}[`, 1];
    } else if (code !== 0xfeff) throw this.#fault('this is not JSON, or not a list of objects');
  }

  /** Enters the list that opens at `at`, if it is an envelope's. */
  #entered(piece: string, start: number, at: number): boolean {
    if (this.#depth !== 1 || !this.#envelopeKey) return false;
    const near = piece.slice(Math.max(start, at - KEY_LENGTH), at);
    const key = near.length < KEY_LENGTH ? this.#held.slice(-KEY_LENGTH) + near : near;
    if (!this.#envelopeKey.test(key)) return false;
    this.#enter({ envelope: this.#held + piece.slice(start, at) });
    [this.#held, this.#depth] = ['', 0];
    return true;
  }

  #enter(frame: Frame): void {
    if (this.#frames.push(frame) > 16) throw this.#fault('the lists are nested too deeply');
  }

  #finish(rest: string): void {
    const text = this.#held + rest;
    this.#held = '';
    let record: unknown;
    try {
      record = JSON.parse(text);
    } catch {
      throw this.#fault('the record that starts here is cut short or is not JSON');
    }
    this.#take(record, this.#recordLine, this.#frames.at(-1)?.envelope);
  }

  #fault(cause: string): UserError {
    return new UserError(`${this.#file}:${this.#recordLine}: ${cause}`);
  }
}
