import { provesAbsence } from '../../analysis/partial-catalog.js';
import { parseCatalog } from '../../catalog/format.js';
import { isRemote } from '../../catalog/remote.js';
import { catalogLine } from '../../report/wording.js';
import { explained } from '../../wording/user-error.js';
import { el } from '../dom.js';
import { masthead, partialCatalogNote, readFragment, start, writeFragment } from '../page.js';
import { EXAMPLES } from './examples.js';
import { inputForm } from './form.js';
import { type Input, reviewInput } from './input.js';
import { resultsView } from './results.js';

/** Milliseconds between updates while typing. Safari refuses to change an address more often. */
const INTERVAL = 120;
const LEAD = 'See what a pattern or a role really grants.';
const PRIVACY =
  'Nothing you type leaves this page. The address holds your input, so copy it to share this view.';
const CREDIT = 'The operations come from github.com/iann0036/iam-dataset (MIT).';

await start((listing: string) => {
  const catalog = parseCatalog(listing, 'the catalog');
  const results = resultsView();
  let pending = false;

  const draw = (input: Input): void => {
    try {
      results.show(reviewInput(catalog, input), input.mode === 'role');
    } catch (error) {
      results.fail(explained(error).join(' '));
    }
  };
  const form = inputForm(() => {
    if (pending) return;
    pending = true;
    setTimeout(() => {
      pending = false;
      writeFragment(stateOf(form.read()));
      draw(form.read());
    }, INTERVAL);
  });
  const restore = (): void => {
    form.write(inputIn(readFragment()));
    draw(form.read());
  };

  const credit = isRemote(catalog.info.source) && el('p', 'small', CREDIT);
  const sidebar = el(
    'div',
    'panel side',
    results.gist,
    form.element,
    el('p', 'small', PRIVACY),
    credit,
  );
  const caveat = !provesAbsence(catalog) && partialCatalogNote();
  document.body.append(
    masthead('Azure wildcard explorer', LEAD, catalogLine(catalog), caveat),
    el('main', '', el('div', 'columns', sidebar, results.element)),
  );
  addEventListener('hashchange', restore);
  restore();
});

/** Only what is in view, so that a link never carries a role that was pasted earlier. */
function stateOf({ mode, patterns, exclusions, plane, role }: Input): Record<string, string> {
  if (mode === 'role') return { mode, role };
  return { mode: patterns ? '' : mode, patterns, exclusions, plane: plane === 'data' ? plane : '' };
}

function inputIn(state: URLSearchParams): Input {
  if (!['mode', 'patterns', 'role'].some((key) => state.has(key))) return EXAMPLES[0][1];
  return {
    mode: state.has('role') || state.get('mode') === 'role' ? 'role' : 'patterns',
    patterns: state.get('patterns') ?? '',
    exclusions: state.get('exclusions') ?? '',
    plane: state.get('plane') === 'data' ? 'data' : 'control',
    role: state.get('role') ?? '',
  };
}
