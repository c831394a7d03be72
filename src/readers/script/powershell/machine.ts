import type { Role } from '../../../roles/role.js';
import type { Span } from '../../../source/source.js';
import { LIMITS, LimitError } from '../../../values/limits.js';
import { numeral } from '../../../wording/words.js';
import type { Decoded } from '../decoded.js';
import {
  type Cell,
  type Datum,
  type Instance,
  itemsIn,
  type List,
  mergedItems,
  nothing,
  type Outside,
  oneOf,
  optionsIn,
} from './data.js';
import type { Token } from './tokens.js';

/** Copying this many items of a list counts as one step. */
const ITEMS_PER_STEP = 64;
const CHARACTERS_PER_STEP = 256;

export interface Routine {
  body: Token;
  /** The brackets after its name, if it has them. */
  parameters?: Token;
  called?: boolean;
  running?: boolean;
}

interface Scope {
  variables: Map<string, Cell<Datum>>;
  born: number;
}

type Content = Datum | Datum[];

/** The state of a script that is being followed. Nothing is run; every branch is taken. */
export class Machine {
  readonly script: Decoded;
  readonly routines = new Map<string, Routine>();
  /** Objects that may be roles, whether or not a command is seen to take them. */
  readonly candidates = new Set<Instance>();
  /** Roles as they stood when a command took them, each with the name that it was fetched by. */
  readonly roles: { role: Role; base?: string }[] = [];
  /** Set when a `return`, `break` or `continue` may have skipped what follows. */
  jumped = false;
  /** Where the statement being followed starts. */
  offset = 0;
  private readonly scopes: Scope[] = [{ variables: new Map(), born: 0 }];
  private branches = 0;
  /** The innermost branch: its number, and what the cells that it changed held before. */
  private branch = { number: 0, before: new Map<Cell<Content>, Content>() };
  private depth = 0;
  private steps = 0;

  constructor(script: Decoded) {
    this.script = script;
  }

  spend(steps: number): void {
    this.steps += steps;
    const limit = LIMITS.evaluationSteps + 4 * this.script.text.length;
    if (this.steps <= limit) return;
    throw new LimitError(
      `following it takes more than the limit of ${numeral(limit)} steps`,
      this.offset,
    );
  }

  nested<T>(run: () => T): T {
    if (++this.depth > LIMITS.nesting) {
      throw new LimitError(`it nests deeper than the limit of ${LIMITS.nesting}`, this.offset);
    }
    const result = run();
    this.depth--;
    return result;
  }

  spanOf(tokens: Token[]): Span {
    return this.script.spanAt(tokens[0].start, tokens[tokens.length - 1].end);
  }

  textOf({ start, end }: Token): string {
    return this.script.text.slice(start, end);
  }

  mentions(token: Token, words: RegExp): boolean {
    this.spend((token.end - token.start) / CHARACTERS_PER_STEP);
    return words.test(this.textOf(token));
  }

  list(items: Datum[], span: Span, born: number = this.branches): List {
    this.spend(items.length / ITEMS_PER_STEP);
    return { kind: 'list', items: { content: items, born }, span };
  }

  /** What a series of outputs is as one value. */
  collected(outputs: Datum[], span: Span): Datum {
    return outputs.length > 1 ? this.list(outputs, span) : (outputs[0] ?? nothing(span));
  }

  items(datum: Datum): Datum[] {
    const items = itemsIn(datum);
    this.spend(items.length);
    return items;
  }

  instance(span: Span, outside?: Outside, born: number = this.branches): Instance {
    return { kind: 'instance', fields: new Map(), born, span, outside };
  }

  unknown(reason: string, span: Span): Instance {
    return this.instance(span, { reason, span });
  }

  set<T extends Content>(cell: Cell<T>, content: T): void {
    const { number, before } = this.branch;
    this.spend(
      Array.isArray(content) ? content.length / ITEMS_PER_STEP : optionsIn(content).length,
    );
    if (cell.born < number && !before.has(cell)) before.set(cell, cell.content);
    cell.content = content;
  }

  variable(name: string, span: Span): Datum {
    const { key, scopes } = this.resolve(name);
    const cell = scopes.findLast(({ variables }) => variables.has(key))?.variables.get(key);
    if (cell) return cell.content;
    const content = this.instance(span, { reason: 'the script does not set it', span }, 0);
    scopes[0].variables.set(key, { content, born: 0 });
    return content;
  }

  assign(name: string, datum: Datum): void {
    const { key, scopes } = this.resolve(name);
    const { variables, born } = scopes[scopes.length - 1];
    const outer = scopes.findLast((scope) => scope.variables.has(key))?.variables.get(key);
    const cell = variables.get(key) ?? { content: outer?.content ?? nothing(datum.span), born };
    variables.set(key, cell);
    this.set(cell, datum);
  }

  inScope<T>(run: () => T): T {
    this.scopes.push({ variables: new Map(), born: this.branches });
    const result = run();
    this.scopes.pop();
    return result;
  }

  /** Follows each way from the same state, and keeps whatever any of them may have left. */
  either<T>(ways: (() => T)[]): T[] {
    const outer = this.branch;
    const changes = new Map<Cell<Content>, Content[]>();
    const results = ways.map((way) => {
      this.branch = { number: ++this.branches, before: new Map() };
      const result = way();
      for (const [cell, before] of this.branch.before) {
        const versions = changes.get(cell) ?? [];
        changes.set(cell, versions);
        versions.push(cell.content);
        cell.content = before;
      }
      return result;
    });
    this.branch = outer;
    for (const [cell, versions] of changes) {
      const { content } = cell;
      if (versions.length < ways.length) versions.push(content);
      if (!Array.isArray(content)) this.set(cell, oneOf(versions as Datum[], content.span));
      else this.set(cell, this.merged(versions as Datum[][]));
    }
    return results;
  }

  /** Follows code that may not run. */
  perhaps(run: () => Datum[]): Datum[] {
    return this.merged(this.either([run, () => []]));
  }

  private merged(versions: Datum[][]): Datum[] {
    const items = mergedItems(versions);
    // Only what follows the items that all versions begin with is costly.
    const differs = items.findIndex((item, i) => item !== versions[0][i]);
    this.spend(differs < 0 ? 0 : items.length - differs);
    return items;
  }

  private resolve(name: string): { key: string; scopes: Scope[] } {
    const key = name.replace(/^(script|global|local|private|using):/, '').replace(/^psitem$/, '_');
    return { key, scopes: /^(script|global):/.test(name) ? this.scopes.slice(0, 1) : this.scopes };
  }
}
