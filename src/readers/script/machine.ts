import { addTo } from '../../collections/grouped.js';
import type { Resource } from '../../resources/resource.js';
import type { Role, Unreadable, Unresolved } from '../../roles/role.js';
import type { Span } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import { LIMITS, LimitError } from '../../values/limits.js';
import { numeral } from '../../wording/words.js';
import {
  type Cell,
  type Datum,
  type Field,
  type Instance,
  itemsIn,
  type List,
  mergedItems,
  nothing,
  type Outside,
  oneOf,
  optionsIn,
  type Text,
} from './data.js';
import type { Decoded } from './decoded.js';
import { withinNesting } from './scan.js';

/** Copying this many items of a list counts as one step. */
const ITEMS_PER_STEP = 64;
const MOST_ALTERNATIVES = 24;

export interface Arguments {
  named: Map<string, Datum>;
  positional: Datum[];
}

/** A function of the script's own. Without arguments, it is followed as if anything called it. */
export interface Routine {
  follow(args?: Arguments): Datum[];
  /** What its body says. */
  text: string;
  /** The steps that its calls have taken, if it was called. */
  cost?: number;
  matters?: boolean;
}

type Content = Datum | Datum[];

/** The state of the scripts of one file while they are followed. Nothing is run. */
export class Machine {
  /** The script being followed, and where its current statement starts. */
  script: Decoded;
  offset = 0;
  readonly workspace?: Workspace;
  readonly routines = new Map<string, Routine>();
  readonly running = new Set<Routine>();
  readonly aliases = new Set<string>();
  /** Variables are the fields of these, the outermost first. */
  readonly scopes: Instance[];
  /** The files that were written are its fields. */
  readonly disk: Instance;
  /** How often the folder has been changed, by now and when each file was written. */
  folderChanges = 0;
  readonly writtenAfter = new Map<string, number>();
  /** The arguments of commands that we do not follow, any of which may name a file. */
  readonly handled: { text: Text; change?: Outside }[] = [];
  /** The files of the repository that were read. */
  readonly opened = new Set<Text>();
  /** Where statements stand that we do not follow. */
  readonly changes = new Set<Span>();
  /** Text and objects that may be roles, whether or not a command is seen to take them. */
  readonly candidates = new Set<Text | Instance>();
  /** Roles as they stood when a command took them, each with the name that it was fetched by. */
  readonly roles: { role: Role; base?: string }[] = [];
  /** The commands that define a role which we could not trace, by what hides it. */
  readonly untraced = new Map<string, Unresolved>();
  /** The places of patterns that make no role: those of Cosmos DB, or of one that is only fetched. */
  readonly foreign = new Set<string>();
  readonly unreadable: Unreadable[] = [];
  readonly resources: Resource[] = [];
  /** The first quote that runs to the end of its script. */
  unclosedQuote?: Span;
  /** How many conditions the current statement stands under. */
  conditions = 0;
  /** What a jump may have skipped the rest of. */
  jumped?: 'loop' | 'routine';
  branches = 0;
  /** The innermost branch: its number, and all that the cells which it changed have held. */
  private branch = { number: 0, history: new Map<Cell<Content>, Content[]>() };
  private inFirstRound = false;
  private depth = 0;
  steps = 0;
  private readonly limit: number;

  constructor(file: Decoded, workspace?: Workspace) {
    this.script = file;
    this.workspace = workspace;
    this.limit = LIMITS.evaluationSteps + 4 * file.text.length;
    this.scopes = [this.instance(file.spanAt(0, 0))];
    this.disk = this.instance(file.spanAt(0, 0));
  }

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps <= this.limit) return;
    const message = `following it takes more than the limit of ${numeral(this.limit)} steps`;
    throw new LimitError(message, this.offset);
  }

  nested<T>(run: () => T): T {
    withinNesting(++this.depth, this.offset);
    const result = run();
    this.depth--;
    return result;
  }

  spanOf(tokens: { start: number; end: number }[]): Span {
    return this.script.spanAt(tokens[0].start, tokens[tokens.length - 1].end);
  }

  textOf({ start, end }: { start: number; end: number }): string {
    return this.script.text.slice(start, end);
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

  unknown(reason: string, span: Span, reach?: Datum[]): Instance {
    return { ...this.instance(span, { reason, span }), reach };
  }

  computed(span: Span, reach?: Datum[]): Instance {
    return this.unknown('it is computed', span, reach);
  }

  set<T extends Content>(cell: Cell<T>, content: T): void {
    const { number, history } = this.branch;
    this.spend(
      Array.isArray(content) ? content.length / ITEMS_PER_STEP : optionsIn(content).length,
    );
    if (cell.born < number && !history.get(cell)?.push(content)) {
      history.set(cell, [cell.content, content]);
    }
    cell.content = content;
  }

  /** An object's field, which starts as `initial` if it is new. */
  field(owner: Instance, key: string, keySpan: Span, initial: () => Datum): Field {
    const field = owner.fields.get(key) ?? { key, keySpan, content: initial(), born: owner.born };
    owner.fields.set(key, field);
    return field;
  }

  /** The scope that a name is looked up in, which is the outermost if none has it. */
  scopeOf(name: string): Instance {
    return this.scopes.findLast(({ fields }) => fields.has(name)) ?? this.scopes[0];
  }

  variable(name: string, span: Span, scope: Instance = this.scopeOf(name)): Datum {
    const outside = { reason: 'the script does not set it', span };
    const unset = (): Datum => ({ ...this.instance(span, outside, 0), label: `$${name}` });
    return this.field(scope, name, span, unset).content;
  }

  assign(name: string, datum: Datum, scope: Instance = this.scopes[this.scopes.length - 1]): void {
    const outer = (): Datum => this.scopeOf(name).fields.get(name)?.content ?? nothing(datum.span);
    this.set(this.field(scope, name, datum.span, outer), datum);
  }

  /** Follows each way from the same state. One may stop anywhere, so all that it set is kept. */
  either<T>(ways: (() => T)[]): T[] {
    const outer = this.branch;
    const changes = new Map<Cell<Content>, Content[][]>();
    const results = ways.map((way) => {
      this.branch = { number: ++this.branches, history: new Map() };
      const result = way();
      for (const [cell, [before, ...after]] of this.branch.history) {
        addTo(changes, cell, after);
        cell.content = before;
      }
      return result;
    });
    this.branch = outer;
    for (const [cell, histories] of changes) {
      const { content } = cell;
      const versions = histories.flat(1).concat(histories.length < ways.length ? [content] : []);
      if (!Array.isArray(content))
        this.set(cell, this.bounded(oneOf(versions as Datum[], content.span)));
      else this.set(cell, this.merged(versions as Datum[][]));
    }
    return results;
  }

  /** Follows code that may not run. */
  perhaps(run: () => Datum[]): Datum[] {
    return this.merged(this.either([run, () => []]));
  }

  /** Follows code that may run any number of times. What it carries between rounds is unknown. */
  repeatedly(span: Span, run: () => Datum[]): Datum[] {
    // The first round only shows what changes, for which an inner loop need not go round twice.
    if (this.inFirstRound) return this.perhaps(run);
    this.inFirstRound = true;
    const carried: Cell<Content>[] = [];
    const [roles, resources] = [this.roles.length, this.resources.length];
    this.perhaps(() => {
      run();
      for (const cell of this.branch.history.keys()) carried.push(cell);
      return [];
    });
    this.inFirstRound = false;
    // The second round finds all that the first did.
    this.roles.length = roles;
    this.resources.length = resources;
    for (const cell of carried) {
      const { content } = cell;
      if (Array.isArray(content)) continue;
      this.set(cell, oneOf([content, this.unknown('a loop changes it', span, [content])], span));
    }
    return this.perhaps(run);
  }

  /** Past some number, a variable's alternatives count as one unknown value. */
  private bounded(datum: Datum): Datum {
    const options = optionsIn(datum);
    if (options.length <= MOST_ALTERNATIVES) return datum;
    return this.unknown('it may have too many values', datum.span, options);
  }

  private merged(versions: Datum[][]): Datum[] {
    const items = mergedItems(versions);
    // Only what follows the items that all versions begin with is costly.
    const differs = items.findIndex((item, i) => item !== versions[0][i]);
    this.spend(differs < 0 ? 0 : ((items.length - differs) * versions.length) / 8);
    return items;
  }
}
