import { decode } from '../../evaluator/decode.js';
import { evaluate } from '../../evaluator/evaluate.js';
import type { Scope } from '../../evaluator/model.js';
import { joinPieces } from '../../evaluator/places.js';
import { piecesOf } from '../../evaluator/strings.js';
import { object } from '../../evaluator/values.js';
import { findFragments, findRoles } from '../../roles/find.js';
import { rolesHandedTo } from '../../roles/from-terraform.js';
import type { Reading } from '../../roles/role.js';
import { joinedReadings } from '../../roles/role.js';
import { type Source, textOf } from '../../source/source.js';
import { optionsOf, type Value } from '../../values/value.js';
import { type Decoded, HOLE } from '../script/decoded.js';
import { rolesInString } from '../script/read.js';
import { mayNameList, mayQuotePattern } from '../signs.js';
import { blocksOf } from './declarations.js';
import { instancesOf } from './instances.js';
import { folderCalledBy, type Module, sourceOf } from './module.js';
import type { Attribute, Block } from './syntax/body.js';

const META_ARGUMENT = /^(source|version|providers|depends_on|for_each|count)$/;
const LIST_ARGUMENT = /actions$|^permissions$/i;
const JSON_LIST_KEY = /actions\\*["']\s*:/i;
const POWERSHELL = /(New|Set)-Az(ureRm)?RoleDefinition/i;
const ENCODED = /(json|yaml)encode\s*\(/;
const ENCODED_ROLE = /(json|yaml)encode\s*\(\s*(each\.|(local|var)\.[\w.]{0,80}role)/i;
/** Resources whose arguments may be a whole document of another tool's. */
const MANIFEST = /^(kubernetes|kubectl)_manifest$/;

/** The roles that a module spells out as data for something that cannot be followed. */
export function fragmentsIn(module: Module): Reading {
  const { folders, folder, scope } = module;
  // A list under any other key counts only for a module out of reach.
  const isShaped = [folder, module.run.folder].some(folders.namesLists);
  const handsOn = isShaped ? folders.leadsOutside : folders.leadsToRemote;
  const calls = blocksOf(folders, folder, 'module', ({ text }) => /\bsource\b/.test(text)).filter(
    (block) => {
      const called = folderCalledBy(block, module);
      if (block.broken || called === undefined) return !block.broken;
      // A module that leads to a role is read in its turn.
      return handsOn(called) && !folders.leadsToRole(called);
    },
  );
  const resources = blocksOf(folders, folder, 'resource', ({ text }) => mayHoldDocument(text));
  return joinedReadings([
    ...calls.map((block) => passedTo(block, module)),
    ...resources.flatMap((block) => writtenIn(block, scope)),
    ...folders.sourcesIn(folder).flatMap((source) => stringsIn(source, module)),
  ]);
}

function mayHoldDocument(text: string): boolean {
  if (JSON_LIST_KEY.test(text) || POWERSHELL.test(text) || ENCODED_ROLE.test(text)) return true;
  return mayNameList(text) && (ENCODED.test(text) || text.includes('_manifest'));
}

function mayBeRoleData({ name, span }: Attribute): boolean {
  const text = textOf(span);
  if (LIST_ARGUMENT.test(name) || /role/i.test(name) || mayNameList(text)) return true;
  if (mayQuotePattern(text) || text.includes('"*"')) return true;
  return span.source.text[span.start] !== '"' && /\b(local|var|each)\.|decode/.test(text);
}

function passedTo(block: Block, module: Module): Reading {
  const given = block.body.attributes().filter(({ name }) => !META_ARGUMENT.test(name));
  // Most arguments only wire one module to another, and following them would parse every module.
  const wanted = new Set(given.filter(mayBeRoleData).map(({ name }) => name));
  if (wanted.size === 0) return { roles: [], unreadable: [] };
  const isRole = [...wanted].some((name) => LIST_ARGUMENT.test(name));
  const address = sourceOf(block, module) ?? '';
  const roles = instancesOf(block, module.scope).flatMap((instance) => {
    const entries = given
      .filter(({ name }) => isRole || wanted.has(name))
      .map(({ name, keySpan, expression }) => ({
        key: name,
        keySpan,
        value: evaluate(expression(), instance.scope),
      }));
    return rolesHandedTo(
      { label: block.labels[0] + instance.index, address, span: block.span },
      object(entries, block.span),
    );
  });
  return { roles, unreadable: [] };
}

/** A document that a resource writes to a file, or hands to a command. */
function writtenIn(block: Block, scope: Scope): Reading[] {
  const [type, label] = block.labels;
  if (block.broken || /^(aws|google|azapi|azurerm)_(?!\w*template_deployment)/.test(type))
    return [];
  const provisioners = block.body.blocks('provisioner', 1).map(({ body }) => body);
  const attributes = [block.body, ...provisioners]
    .flatMap((body) => body.attributes())
    .filter(
      ({ span, name }) =>
        mayHoldDocument(textOf(span)) || (MANIFEST.test(type) && name === 'manifest'),
    );
  if (attributes.length === 0) return [];
  return instancesOf(block, scope).flatMap((instance) =>
    attributes.map((attribute) =>
      rolesIn(evaluate(attribute.expression(), instance.scope), label + instance.index),
    ),
  );
}

/** JSON roles in the strings of locals, defaults, outputs and the arguments of modules. */
function stringsIn(source: Source, { folders, scope }: Module): Reading[] {
  if (!JSON_LIST_KEY.test(source.text)) return [];
  const file = folders.parse(source);
  const blocks = [
    ...file.blocks('locals', 0),
    ...['variable', 'output', 'module'].flatMap((kind) => file.blocks(kind, 1)),
  ];
  const isString = ({ span, name }: Attribute): boolean =>
    name !== 'description' &&
    /^\s*(<<|"|\{\s*\\")/.test(textOf(span)) &&
    JSON_LIST_KEY.test(textOf(span));
  return blocks.flatMap(({ body, labels }) =>
    body
      .attributes()
      .filter(isString)
      .map((each) => rolesIn(evaluate(each.expression(), scope), labels[0] ?? each.name)),
  );
}

/** The roles in a value, and in its text if that is JSON or a command that holds some. */
export function rolesIn(value: Value, label: string): Reading {
  const inText = optionsOf(value).flatMap((option) => {
    if ((option.kind !== 'string' && option.kind !== 'unknown') || option.encoded) return [];
    const written = joinPieces(piecesOf(option), () => HOLE);
    if (POWERSHELL.test(written.text) && !/^\s*[{[]/.test(written.text)) {
      return [rolesInString(written)];
    }
    return JSON_LIST_KEY.test(written.text) ? [rolesInText(option, written, label)] : [];
  });
  return joinedReadings([{ roles: findFragments(value, label), unreadable: [] }, ...inText]);
}

function rolesInText(string: Value, written: Decoded, label: string): Reading {
  if (!/^\s*[{[]/.test(written.text)) return rolesInString(written);
  // `decode` keeps the lists that were encoded into the text. If it fails, the script reader says why.
  const document = decode(string, 'json', string.span);
  if (document.kind === 'unknown') return rolesInString(written);
  return { roles: findRoles(document, label), unreadable: [] };
}
