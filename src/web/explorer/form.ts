import { type Child, el, VERBATIM } from '../dom.js';
import { EXAMPLES } from './examples.js';
import type { Input } from './input.js';

interface Form {
  element: HTMLElement;
  read(): Input;
  write(input: Input): void;
}

/** The fields. `changed` is called for what the user does, not for `write`. */
export function inputForm(changed: () => void): Form {
  const patterns = area(4, 'Microsoft.Compute/*/read');
  const exclusions = area(3, 'None');
  const role = area(18, '{ "Name": "…", "Actions": ["…"] }');
  const mode = choices('mode', 'Input', { patterns: 'Patterns', role: 'JSON role' });
  const plane = choices('plane', 'Plane', { control: 'Control plane', data: 'Data plane' });
  const panes = {
    patterns: el(
      'div',
      'fields',
      field('Patterns', 'one a line', patterns),
      field('Exclusions', 'optional', exclusions),
      plane,
    ),
    role: el('div', 'fields', field('Role', 'in any of Azure’s JSON shapes', role)),
  };
  const examples = EXAMPLES.map(([label, input]) => {
    const button = el('button', { type: 'button' }, label);
    button.addEventListener('click', () => {
      write(input);
      changed();
    });
    return button;
  });
  const tryOne = el('div', 'examples', el('h2', '', 'Examples'), examples);
  const element = el('form', 'inputs', mode, panes.patterns, panes.role, tryOne);
  const radio = (name: string): RadioNodeList => element.elements.namedItem(name) as RadioNodeList;

  function showPane(): void {
    for (const [name, pane] of Object.entries(panes)) pane.hidden = name !== radio('mode').value;
  }
  function write(input: Input): void {
    [patterns.value, exclusions.value, role.value] = [input.patterns, input.exclusions, input.role];
    [radio('mode').value, radio('plane').value] = [input.mode, input.plane];
    showPane();
  }
  const read = (): Input => ({
    mode: radio('mode').value as Input['mode'],
    plane: radio('plane').value as Input['plane'],
    patterns: patterns.value,
    exclusions: exclusions.value,
    role: role.value,
  });

  element.addEventListener('submit', (event) => event.preventDefault());
  element.addEventListener('input', () => {
    showPane();
    changed();
  });
  return { element, read, write };
}

function area(rows: number, placeholder: string): HTMLTextAreaElement {
  return el('textarea', { rows: `${rows}`, placeholder, wrap: 'off', ...VERBATIM });
}

function field(label: string, hint: string, control: Node): Child {
  return el('label', 'field', el('span', '', el('b', '', label), ' ', hint), control);
}

function choices(name: string, label: string, options: Record<string, string>): Node {
  return el(
    'div',
    { class: 'choices', role: 'radiogroup', 'aria-label': label },
    Object.entries(options).map(([value, text]) =>
      el('label', '', el('input', { type: 'radio', name, value }), text),
    ),
  );
}
