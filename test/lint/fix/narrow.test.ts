import { describe, expect, it } from 'vitest';
import { overreach } from '../../support/cli.js';
import { folder, role } from '../../support/folder.js';
import { complete } from '../../support/lint.js';
import { LAYOUTS } from './layouts.js';
import { APP, fixed, granted, OTHER, offered, resource, WIDE, WORK } from './world.js';

const NETWORK = 'Microsoft.Network';
const ASSIGN = 'Microsoft.Authorization/roleAssignments';
const NARROW = { narrow: true };

async function actionsAfter(actions, options, more = {}) {
  const { read, notes, after } = await fixed({ 'a.json': role(actions), ...more }, options);
  return { actions: JSON.parse(read('a.json')).Actions, notes, after };
}

describe('--fix --narrow', () => {
  it.each([
    [
      ['*/read', WORK],
      [`${NETWORK}/*/read`, WORK],
    ],
    [
      ['Microsoft.*/read', WORK],
      [`${NETWORK}/*/read`, WORK],
    ],
    [
      ['*/register/action', WORK, APP],
      [`${NETWORK}/register/action`, WORK, APP],
    ],
    [
      ['*/write', APP],
      ['Microsoft.NetApp/groups/write', 'Microsoft.NetApp/pools/write', APP],
    ],
    [
      ['*/read', WORK, `${NETWORK}/*/read`],
      [WORK, `${NETWORK}/*/read`],
    ],
    [
      ['*/read', '*/read', WORK],
      [`${NETWORK}/*/read`, WORK],
    ],
  ])('turns %j into %j, which has no error', async (actions, expected) => {
    const once = await actionsAfter(actions, NARROW);
    expect(once.actions).toEqual(expected);
    expect(once.after.findings.filter(({ severity }) => severity !== 'notice')).toEqual([]);
    expect((await actionsAfter(expected, NARROW)).notes).toEqual(['nothing to fix']);
  });

  it('says what it dropped', async () => {
    const { notes } = await actionsAfter(['*/read', WORK], NARROW);
    expect(notes[1]).toMatch(
      /^narrowed \*\/read in a.json: this keeps Microsoft.Network, .* drops 96 operations of 5 providers, such as Microsoft.Huge/,
    );
  });

  it('leaves a role that names no provider', async () => {
    expect((await actionsAfter(['*/read'], { ...NARROW, catalog: complete })).actions).toEqual([
      '*/read',
    ]);
  });

  it('loses nothing of a provider whose own wildcard is fixed too', async () => {
    const { after } = await actionsAfter(['*/read', `${NETWORK}/*`], NARROW);
    const alone = await actionsAfter([`${NETWORK}/*`]);
    expect([granted(after), after.findings]).toEqual([granted(alone.after), []]);
  });

  it('is not done by --fix alone, which says that it could be', async () => {
    const { actions, notes } = await actionsAfter(['*/read', WORK], { catalog: complete });
    expect([actions, notes]).toEqual([['*/read', WORK], [expect.stringContaining('--narrow')]]);
  });

  it('needs --fix', () => {
    expect(overreach(['--narrow'], { cwd: folder() })).toMatchObject({ status: 2 });
  });

  it('is suggested, while a fix that counts on the same wildcard waits', async () => {
    const { findings } = await offered({ 'a.json': role(['*/read', `${NETWORK}/*`, APP]) });
    expect(findings[0].narrower.patterns).toEqual([
      'Microsoft.NetApp/groups/read',
      'Microsoft.NetApp/pools/read',
    ]);
    expect(findings[1].fix).toBeUndefined();
    expect(findings[1].help).toContain('depends on how */read (a.json:5) is fixed');
  });
});

describe('a role that `deploys` ties to paths', () => {
  const deploying = (text) =>
    actionsAfter(
      ['*'],
      { ...NARROW, catalog: complete },
      {
        '.overreach.yml': 'deploys: [{ role: Example, paths: [infra] }]',
        'infra/main.bicep': text,
      },
    );
  const DISK = "resource d 'Microsoft.Compute/disks@2023-04-02' = { name: 'd' }\n";

  it('gets what they need', async () => {
    const { actions, after } = await deploying(DISK);
    expect(actions).toContain('Microsoft.Compute/disks/write');
    expect([actions.length < 20, after.findings]).toEqual([true, []]);
  });

  it('is left alone while some needs are not known', async () => {
    const { actions, notes } = await deploying(`${DISK}module m 'br:x.io/y:1' = { name: 'm' }`);
    expect([actions, notes]).toEqual([
      ['*'],
      [expect.stringContaining('1 resource are not known')],
    ]);
  });
});

describe('--fix', () => {
  it('replaces Owner in disguise by its names, and leaves a mere warning alone', async () => {
    const names = ['delete', 'read', 'write'].map((verb) => `${ASSIGN}/${verb}`);
    expect((await actionsAfter([`${ASSIGN}/*`])).actions).toEqual(names);
    const held = role([`${ASSIGN}/*`], { Condition: `!(ActionMatches{'${ASSIGN}/write'})` });
    expect((await fixed({ 'a.json': held })).notes).toEqual(['nothing to fix']);
  });

  it('writes nothing that another wildcard covers', async () => {
    const { actions, after } = await actionsAfter(['*/read', 'Microsoft.Support/*'], {
      catalog: complete,
    });
    expect(actions.filter((pattern) => pattern.endsWith('/read'))).toEqual(['*/read']);
    expect(after.findings.map(({ rule }) => rule)).not.toContain('redundant-pattern');
  });

  it('writes an operation once, though two wildcards grant it', async () => {
    expect((await actionsAfter([WIDE, 'Microsoft.Ne*ups/delete'])).actions).toEqual([APP, WORK]);
  });

  it('goes on to a second fix in a role that has another fault', async () => {
    const files = {
      'a.json': role([WIDE, 'Microsoft.Ne*ups/delete'], { AssignableScopes: ['/'] }),
    };
    expect(JSON.parse((await fixed(files)).read('a.json')).Actions).toEqual([APP, WORK]);
  });

  it('counts on another written list of the role', async () => {
    const text = (item) =>
      `locals {\n  base = ["${WORK}"]\n}\n${resource('A', `actions = concat(local.base, ["${item}"])`)}`;
    expect((await fixed({ 'a.tf': text(WIDE) })).read('a.tf')).toBe(text(APP));
  });
});

describe.each(Object.entries(LAYOUTS).filter(([name]) => !/on one line|leading/.test(name)))(
  'an error that adds nothing, in %s,',
  (_, [file, render]) => {
    it.each([0, 1, 3])('is removed from place %i', async (place) => {
      const rest = [APP, WORK, OTHER];
      const { read } = await fixed({ [file]: render(rest.toSpliced(place, 0, WIDE), []) });
      expect(read(file)).toBe(render(rest, []));
    });
  },
);
