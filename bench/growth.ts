// Ten times the input may take at most twelve times the time and the memory.
import { entriesOf, tableOf } from '../src/catalog/entry.js';
import { formatCatalog } from '../src/catalog/format.js';
import { counted } from '../src/wording/words.js';
import { type Bench, commandIn, folderOf, lintOf, type Row, ratio } from './bench.js';
import { bicep, OWNER, READER, terraform } from './infrastructure.js';
import { type Files, jsonRole, jsonRoles, patterns } from './inputs.js';
import { type Command, timesAndPeaks } from './measure.js';

const MOST = 12;
/** Ten times as many is near the 10,000 resources to which one deployment is followed. */
const IDENTITIES = 200;

function* growthOf(what: string, commandFor: (times: number) => Command): Iterable<Row> {
  const work = `ten times the ${what}`;
  const [times, [small, large]] = timesAndPeaks([commandFor(1), commandFor(10)], 3);
  yield ratio(work, MOST, times, 'the time');
  const detail = `${(large / 1e6).toFixed(0)} MB against ${(small / 1e6).toFixed(0)} MB`;
  yield { work, value: large / small, unit: '× the memory', most: MOST, detail };
}

export function* roleGrowth(bench: Bench): Iterable<Row> {
  const { names, info } = bench.catalog;
  const one = (text: string): Files => [['role.json', text]];
  yield* growthOf('roles', (times) => lintOf(bench, jsonRoles(names, 1000 * times)));
  yield* growthOf('patterns', (times) =>
    lintOf(bench, one(jsonRole('Long', patterns(names, 2400 * times)))),
  );
  yield* growthOf('exclusions', (times) =>
    lintOf(bench, one(jsonRole('Long', ['*'], patterns(names, 2400 * times)))),
  );
  yield* growthOf('catalog', (times) => {
    const copies = Array.from({ length: times }, (_, copy) =>
      entriesOf(bench.catalog).map((entry) => ({
        ...entry,
        name: entry.name.replace('/', `${copy || ''}/`),
      })),
    );
    const files: Files = [
      ...one(jsonRole('Wide', ['*', '*/read', ...patterns(names, 200)])),
      ['catalog.txt', formatCatalog(tableOf(copies.flat()), info)],
    ];
    return lintOf(bench, files, '--catalog', 'catalog.txt');
  });
}

/** Every assignment is a finding of the lint, and a change from Reader to Owner in the diff. */
export function* accessGrowth(bench: Bench): Iterable<Row> {
  for (const [language, deployment] of Object.entries({ Terraform: terraform, Bicep: bicep })) {
    for (const what of ['assignments', 'resources']) {
      const commandsFor = (times: number): Record<string, Command> => {
        const identities = IDENTITIES * times;
        const grants = what === 'assignments' ? identities : 1;
        const [base, head] = [READER, OWNER].map((role) =>
          folderOf(bench, deployment(identities, grants, role)),
        );
        const assignments = counted(grants, 'assignment');
        return {
          lint: { ...commandIn(bench, head, 'lint'), prints: `in ${assignments}.` },
          diff: { ...commandIn(bench, head, 'diff', base, '.'), prints: `${assignments} changed` },
          needs: { ...commandIn(bench, head, 'needs', '.'), prints: ' resources.\n' },
        };
      };
      const [few, many] = [commandsFor(1), commandsFor(10)];
      for (const name of Object.keys(few)) {
        yield* growthOf(
          `${what} in ${language}, ${name}`,
          (times) => (times > 1 ? many : few)[name],
        );
      }
    }
  }
}
