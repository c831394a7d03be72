import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { CORE_ROLES, OWNER, READER } from '../../src/built-in/core-roles.js';
import { parseBuiltInListing } from '../../src/catalog/built-in-listing.js';
import { openBuiltInRoles, updateBuiltInRoles } from '../../src/catalog/load-built-in.js';
import { readPin } from '../../src/catalog/pin.js';
import { overreach } from '../support/cli.js';
import { folder, role } from '../support/folder.js';
import { lintFiles } from '../support/lint.js';
import { BUILT_IN_ROLES, hasListing } from '../support/shared.js';
import { builtInListing, exported } from './shapes.js';
import { standIn } from './stand-in.js';

const ID = '11111111-2222-3333-4444-555555555555';
const BLOCK = {
  actions: ['Microsoft.Compute/disks/*'],
  notActions: ['Microsoft.Compute/disks/delete'],
  dataActions: [],
  notDataActions: [],
  condition: '@Resource[name] StringEquals 1',
};
const KEEPER = { id: ID, name: 'Disk Keeper', blocks: [BLOCK] };
const ASSIGNED = [
  {
    type: 'Microsoft.Authorization/roleAssignments',
    principalId: 'someone',
    roleDefinitionId: `/providers/Microsoft.Authorization/roleDefinitions/${ID}`,
    scope: '/subscriptions/1',
  },
];

it.each([
  'owner',
  ' OWNER ',
  OWNER.id.toUpperCase(),
  OWNER.id.replaceAll('-', ''),
  `/subscriptions/1/providers/Microsoft.Authorization/roleDefinitions/${OWNER.id}`,
])('finds a role by %j', (key) => expect(CORE_ROLES.find(key)).toBe(OWNER));

describe('an export of role definitions', () => {
  const parse = (data) => parseBuiltInListing(JSON.stringify(data), 'roles.json');
  const properties = { roleName: KEEPER.name, type: 'BuiltInRole', permissions: [BLOCK] };
  const flat = { Actions: BLOCK.actions, NotActions: BLOCK.notActions, Condition: BLOCK.condition };

  it.each([
    ['the CLI', [exported(KEEPER)]],
    ['REST', { value: [{ id: `/providers/x/${ID}`, name: ID, properties }] }],
    ['PowerShell', [{ Name: KEEPER.name, Id: ID, IsCustom: false, ...flat }]],
    ['PowerShell, with blocks', { Name: KEEPER.name, Id: ID, Permissions: [flat] }],
  ])('is read as %s prints it, with the core roles added', (_, data) => {
    expect(parse(data)).toEqual({ roles: [KEEPER, ...CORE_ROLES.all()], complete: false });
  });

  it("leaves out a tenant's custom roles, even one that takes a built-in role's name", () => {
    const custom = { ...exported({ ...KEEPER, name: 'Owner' }), roleType: 'CustomRole' };
    expect(parse([custom, exported(READER)]).roles.map(({ id }) => id)).not.toContain(ID);
  });

  it('is complete only with many roles, the core ones among them, and no page to follow', () => {
    const all = builtInListing();
    const shapes = [all, all.slice(1), all.slice(0, 50), { value: all, nextLink: 'more' }];
    expect(shapes.map((data) => parse(data).complete)).toEqual([true, false, false, false]);
  });

  it.each([
    [[], 'it holds no built-in role'],
    [[exported(KEEPER), 7], 'entry 2 is not a role with a name and a GUID'],
    [[{ ...exported(KEEPER), permissions: 'all' }], 'entry 1 has no list of permissions'],
    [[{ ...exported(KEEPER), permissions: [{ actions: '*' }] }], '"actions" that is not a list'],
    ['Name  Type', 'it is not JSON'],
  ])('is refused with the cause (%#)', (data, cause) => {
    expect(() => parse(data)).toThrow(new RegExp(`^roles.json: .*${cause}`));
  });
});

describe('the download', () => {
  let cache = '';
  let notes = [];
  const note = (message) => notes.push(message);
  const downloaded = async (choice) => {
    const roles = openBuiltInRoles(choice, note);
    await roles.download();
    return roles;
  };
  async function mirror(body, path = '') {
    const { url, requests } = await standIn((response) => response.end(body));
    vi.stubEnv('OVERREACH_CATALOG_URL', url + path);
    return () => requests.map((request) => request.url);
  }
  const WHOLE = JSON.stringify(builtInListing());

  beforeEach(async () => {
    [notes, cache] = [[], folder()];
    vi.stubEnv('OVERREACH_CACHE_DIR', cache);
    await mirror('');
  });
  afterEach(() => vi.unstubAllEnvs());

  it.skipIf(!hasListing).each([
    ['at home', undefined],
    ['in CI', 'true'],
  ])('takes the real file by its hash, once, and mends its cache %s', async (_, ci) => {
    vi.stubEnv('CI', ci);
    const asked = await mirror(readFileSync(BUILT_IN_ROLES));
    await downloaded('pinned');
    const roles = await downloaded('pinned');
    expect(asked()).toEqual([`/${readPin().commit}/azure/built-in-roles-raw.json`]);
    expect([roles.isComplete(), notes]).toEqual([true, []]);
    expect(roles.find('acrpull').id).toBe('7f951dda-4ed3-4680-a7ca-43fe172d538d');

    writeFileSync(join(cache, `built-in-roles-${readPin().builtInRoles.blob}.json`), '[{');
    expect((await downloaded('pinned')).isComplete()).toBe(true);
    expect([asked().length, notes]).toEqual([2, [expect.stringContaining('a damaged cache')]]);
  });

  it.each([
    ['another hash', 'pinned', WHOLE, 'the pinned hash'],
    ['too few roles', 'latest', JSON.stringify([exported(KEEPER)]), 'cut short'],
    ['a web page', 'latest', '<html>', 'it is not JSON'],
  ])('with %s leaves the core roles, and says so once asked', async (_, choice, body, cause) => {
    await mirror(body);
    const roles = await downloaded(choice);
    expect(notes).toEqual([]);
    expect([roles.find('Owner'), roles.isComplete()]).toEqual([OWNER, false]);
    expect([notes, readdirSync(cache)]).toEqual([[expect.stringContaining(cause)], []]);
  });

  it('is not made for roles that are written out, and cannot change their verdict', async () => {
    const asked = await mirror('<html>');
    const files = { 'role.json': role(['*/read']) };
    const options = { builtInRoles: 'pinned', note };
    const { findings } = await lintFiles(files, options);
    expect([asked(), notes]).toEqual([[], []]);
    const withAssignment = await lintFiles({ ...files, 'who.json': ASSIGNED }, options);
    expect(withAssignment.findings).toEqual(findings);
    expect([asked().length, notes]).toEqual([1, [expect.stringContaining('the pinned hash')]]);
  });

  it('is made for an assignment', async () => {
    await mirror(JSON.stringify([...builtInListing(), exported(KEEPER)]));
    const { assignments } = await lintFiles({ 'who.json': ASSIGNED }, { builtInRoles: 'latest' });
    expect(assignments).toMatchObject([{ role: KEEPER.name, builtIn: true }]);
  });

  it('looks beside a mirror that is one file', async () => {
    const asked = await mirror(WHOLE, '/data/operations.json?sig=1');
    expect((await downloaded('latest')).isComplete()).toBe(true);
    expect(asked()).toEqual(['/data/built-in-roles-raw.json?sig=1']);
  });

  it('happens only when asked for, and an update then serves every run', async () => {
    const asked = await mirror(WHOLE);
    expect([(await downloaded(undefined)).isComplete(), asked()]).toEqual([false, []]);
    await updateBuiltInRoles('latest', note);
    expect((await downloaded(undefined)).isComplete()).toBe(true);
    expect([(await downloaded('bundled')).isComplete(), asked().length]).toEqual([false, 1]);
  });
});

it.skipIf(!hasListing)("knows the core roles as Azure's listing has them", () => {
  const { roles } = parseBuiltInListing(readFileSync(BUILT_IN_ROLES, 'utf8'), 'listing');
  const folded = ({ name, blocks }) => [
    name,
    blocks.map((block) =>
      Object.values(block).map((list) => list.map((text) => text.toLowerCase()).sort()),
    ),
  ];
  for (const core of CORE_ROLES.all()) {
    const listed = roles.find(({ id }) => id === core.id);
    expect(listed).not.toBe(core);
    expect(folded(core)).toEqual(folded(listed));
  }
});

describe("the config's built-in-roles", () => {
  const files = { 'who.json': ASSIGNED, 'azure.json': [exported(OWNER), exported(KEEPER)] };

  it('names the roles, whose file is not linted', async () => {
    const report = await lintFiles({ ...files, '.overreach.yml': 'built-in-roles: azure.json' });
    expect(report).toMatchObject({ roles: [], findings: [], assignments: [{ role: KEEPER.name }] });
  });

  it('may point only into the repository', async () => {
    const outside = join(folder(files), 'azure.json');
    await expect(lintFiles({ '.overreach.yml': `built-in-roles: ${outside}` })).rejects.toThrow(
      /^.overreach.yml:1:1: .* or a file in the repository/,
    );
  });
});

describe('the command line', () => {
  const cwd = () => folder({ 'roles.json': [exported(KEEPER)] });

  it("expands a role less its own exclusions and the user's", () => {
    const args = ['expand', '--role', 'disk keeper', '--built-in-roles', 'roles.json'];
    const { stdout, stderr } = overreach([...args, '--not', '*/action'], { cwd: cwd() });
    expect(stdout).toBe('Microsoft.Compute/disks/read\nMicrosoft.Compute/disks/write\n');
    expect(stderr).toContain('Disk Keeper has a condition');
  });

  it.each([
    [['--role', 'Contributer'], 'did you mean "Contributor"?'],
    [['--role', 'AcrPull'], 'overreach catalog update'],
    [['--role', 'Owner', '--built-in-roles', 'missing.json'], 'no built-in roles at missing.json'],
    [[], 'name a pattern'],
  ])('refuses expand %j', (args, cause) => {
    expect(overreach(['expand', ...args], { cwd: cwd() })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    });
  });

  it("keeps a user's export with `catalog update`", () => {
    const options = { cwd: cwd(), env: { OVERREACH_CACHE_DIR: folder() } };
    const update = ['catalog', 'update', '--catalog', 'bundled', '--built-in-roles', 'roles.json'];
    expect(overreach(update, options).stdout).toContain('6 built-in roles');
    const { builtInRoles } = JSON.parse(
      overreach(['catalog', 'info', '-f', 'json'], options).stdout,
    );
    expect(builtInRoles).toEqual({ count: 6, complete: false });
  });
});
